using DistributedGfl.Selection;

namespace DistributedGfl.Client;

/// <summary>
/// Solves problems on a cluster. One instance serves a whole program, from any number of threads. It connects on first use, and
/// tries each call again while silos fail and return. What the cluster refuses is thrown as <see cref="ClusterException"/>.
/// </summary>
public sealed class GflClient : IAsyncDisposable, IDisposable
{
    private readonly Connection _connection;

    /// <summary>A client of running silos.</summary>
    /// <exception cref="ArgumentException">The address is malformed, or the TLS files cannot be used.</exception>
    public GflClient(GflClientOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        ArgumentOutOfRangeException.ThrowIfLessThan(options.Patience, TimeSpan.Zero, nameof(options.Patience));
        _connection = new Connection(new ClusterAddress(options), options.Patience);
    }

    /// <summary>A client that uses a silo in this process, or an Orleans client that stays its caller's to dispose of.</summary>
    public GflClient(IGrainFactory grains)
    {
        ArgumentNullException.ThrowIfNull(grains);
        _connection = new Connection(grains, new GflClientOptions().Patience);
    }

    /// <summary>Submits a problem, waits for its solution, and deletes the job.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">How to solve it. <see cref="SolverOptions.Threads"/> applies only to the partitioning in this process.</param>
    /// <param name="progress">Hears of each check of the gap.</param>
    /// <param name="cancellationToken">Ends the solve with the best fit so far, and the status <see cref="SolveStatus.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before there was a fit.</exception>
    public async Task<Solution> SolveAsync(
        Problem problem, SolverOptions? options = null, IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        var job = await SubmitAsync(problem, options, null, cancellationToken).ConfigureAwait(false);
        return await job.SeeThrough(progress, keep: false, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// As <see cref="PathSolver.Solve"/>, with the solves on the cluster. The problem is uploaded once for each graph, and warm
    /// starts never leave the cluster. This program steers the path and judges its fits, and deletes the jobs at the end.
    /// </summary>
    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before there was a fit.</exception>
    public async Task<SolutionPath> SolvePathAsync(
        Problem problem,
        PathOptions? path = null,
        SolverOptions? options = null,
        IProgress<PathStep>? progress = null,
        CancellationToken cancellationToken = default)
    {
        (path, options) = (path ?? new PathOptions(), Checked(problem, options));
        var run = await DedicatedThread.Run(() => new PathRun(problem, path, options, cancellationToken) { Steps = progress })
            .ConfigureAwait(false);
        return await Follow(run, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Partitions a problem and uploads it. Once this returns, the job no longer needs this program.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">How to solve it. <see cref="SolverOptions.Threads"/> applies only to the partitioning in this process.</param>
    /// <param name="id">
    /// The job's id, of up to 64 ASCII letters, digits, '.', '_' and '-'; by default a random one. Submitting the same problem and
    /// options under the same id again gives the same job, so a program that may have crashed can simply repeat the call.
    /// </param>
    /// <param name="cancellationToken">Gives up the upload.</param>
    /// <exception cref="ArgumentException">The id or the options are not valid, or do not fit the problem.</exception>
    public Task<Job> SubmitAsync(
        Problem problem, SolverOptions? options = null, string? id = null, CancellationToken cancellationToken = default) =>
        Submit(problem, options, id, null, cancellationToken);

    /// <summary>The job with an id, from this or any other program. Whether it exists shows when it is used.</summary>
    /// <exception cref="ArgumentException">No job can have this id.</exception>
    public Job GetJob(string id)
    {
        ArgumentNullException.ThrowIfNull(id);
        return JobIds.IsValid(id) ? new Job(_connection, id) : throw new ArgumentException($"A job's id must be {JobIds.Rule}.");
    }

    /// <summary>All jobs that have not been deleted and have not expired, the oldest first.</summary>
    public async Task<IReadOnlyList<JobStatus>> ListJobsAsync(CancellationToken cancellationToken = default)
    {
        List<JobStatus> jobs = [];
        string[] ids = await _connection.Call(grains => grains.GetGrain<IClusterGrain>(0).List(), cancellationToken).ConfigureAwait(false);
        foreach (string[] batch in ids.Chunk(64))
        {
            var found = await Task.WhenAll(batch.Select(id => GetJob(id).Call(job => job.Describe(), cancellationToken)))
                .ConfigureAwait(false);
            jobs.AddRange(found.OfType<JobSnapshot>().Select(snapshot => new JobStatus(snapshot)));
        }

        return jobs;
    }

    /// <summary>Closes the connection. Jobs go on.</summary>
    public ValueTask DisposeAsync() => _connection.DisposeAsync();

    /// <inheritdoc cref="DisposeAsync"/>
    public void Dispose() => Task.Run(() => DisposeAsync().AsTask()).GetAwaiter().GetResult();

    /// <summary>As <see cref="SubmitAsync"/>, with bytes that <see cref="Job.Fetch"/> gives back.</summary>
    internal async Task<Job> Submit(Problem problem, SolverOptions? options, string? id, byte[]? attachment, CancellationToken cancellation)
    {
        options = Checked(problem, options);
        var job = GetJob(id ?? JobIds.New());
        await new Submission(_connection, job, cancellation) { Attachment = attachment, MayExist = id is not null }
            .Run(problem, options).ConfigureAwait(false);
        return job;
    }

    /// <summary>Uploads a problem once, to be solved many times.</summary>
    internal async Task<ClusterSession> OpenSession(Problem problem, SolverOptions? options, CancellationToken cancellation)
    {
        var source = GetJob(JobIds.New());
        var (settings, manifest) = await new Submission(_connection, source, cancellation) { OnlyLends = true }
            .Run(problem, Checked(problem, options)).ConfigureAwait(false);
        return new ClusterSession(this, source, settings, manifest);
    }

    /// <summary>Follows a path on a thread of its own, since each of its solves blocks.</summary>
    internal Task<SolutionPath> Follow(PathRun run, CancellationToken cancellation) => DedicatedThread.Run(() =>
        run.Follow((problem, options, work) =>
        {
            var session = OpenSession(problem, options, cancellation).GetAwaiter().GetResult();
            try
            {
                work(new ClusterFits(session));
            }
            finally
            {
                session.DisposeAsync().AsTask().GetAwaiter().GetResult();
            }
        }));

    private static SolverOptions Checked(Problem problem, SolverOptions? options)
    {
        ArgumentNullException.ThrowIfNull(problem);
        (options ??= new SolverOptions()).Validate();
        return options;
    }
}
