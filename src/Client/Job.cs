using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Client;

/// <summary>
/// A job on a cluster. Cancelling the token of any of its methods ends only that call; <see cref="CancelAsync"/> stops the job.
/// All of them throw <see cref="ClusterException"/> if the job does not exist or the cluster stays out of reach.
/// </summary>
public sealed class Job
{
    private readonly Connection _connection;

    internal Job(Connection connection, string id) => (_connection, Id) = (connection, id);

    /// <summary>The id, by which <see cref="GflClient.GetJob"/> finds the job again.</summary>
    public string Id { get; }

    /// <summary>Where the job stands now.</summary>
    public async Task<JobStatus> GetStatusAsync(CancellationToken cancellationToken = default) =>
        new(await Call(job => job.Describe(), cancellationToken).ConfigureAwait(false) ?? throw NotFound());

    /// <summary>
    /// Each check of the gap from the start of the solve, in order, until the job has ended. Iterations that are done again after
    /// a failure are not told twice.
    /// </summary>
    public async IAsyncEnumerable<SolveProgress> WatchAsync([EnumeratorCancellation] CancellationToken cancellationToken = default)
    {
        int attempt = 0, seen = 0, last = -1, told = -1;
        for (bool more = true; more;)
        {
            var news = await Call(job => job.Watch(attempt, seen), cancellationToken).ConfigureAwait(false);
            if (news.Attempt != attempt)
                (attempt, seen, told) = (news.Attempt, 0, last);
            var records = ProgressFormat.Read(new MemoryStream(news.Progress));
            (seen, more) = (seen + records.Count, !news.IsLast);
            foreach (var record in records.Where(record => record.Iteration > told))
            {
                (last, told) = (record.Iteration, -1);
                yield return record;
            }
        }
    }

    /// <summary>Waits for the job to end, and downloads its solution. That of a cancelled job is the best fit that it had.</summary>
    /// <exception cref="ClusterException">The job failed, or was cancelled before it had a fit.</exception>
    public async Task<Solution> GetSolutionAsync(CancellationToken cancellationToken = default)
    {
        await AwaitEnd(cancellationToken).ConfigureAwait(false);
        return (await Fetch(withAttachment: false, cancellationToken).ConfigureAwait(false)).Solution;
    }

    /// <summary>
    /// Asks the job to stop with the best fit so far, and returns without waiting for that. A job that has ended stays as it is.
    /// </summary>
    public Task CancelAsync(CancellationToken cancellationToken = default) => Do(job => job.Cancel(), cancellationToken);

    /// <summary>Stops the job if it is running, and removes it with all its data.</summary>
    public async Task DeleteAsync(CancellationToken cancellationToken = default)
    {
        // If an answer was lost, the next try finds nothing left to delete.
        int tries = 0;
        if (!await Call(job => job.Delete(), cancellationToken, () => tries++).ConfigureAwait(false) && tries == 0)
            throw NotFound();
    }

    internal Task<T> Call<T>(Func<IJobGrain, Task<T>> call, CancellationToken cancellation, Action? onRetry = null) =>
        _connection.Call(grains => call(grains.GetGrain<IJobGrain>(Id)), cancellation, onRetry);

    internal Task Do(Func<IJobGrain, Task> call, CancellationToken cancellation) => Call(
        async job =>
        {
            await call(job).ConfigureAwait(false);
            return true;
        },
        cancellation);

    internal Task<JobSnapshot> Create(SolveSettings settings, CancellationToken cancellation)
    {
        byte[] bytes = Messages.Of(stream => SettingsFormat.Write(stream, settings));
        return Call(job => job.Create(bytes), cancellation);
    }

    /// <summary>Tries for a few seconds to remove what is no longer wanted, and otherwise leaves it to expire.</summary>
    internal async Task Tidy(Func<IJobGrain, Task> call)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(5));
        await Do(call, patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    internal async Task<JobSnapshot> AwaitEnd(CancellationToken cancellation)
    {
        while (true)
        {
            if (await Call(job => job.Watch(0, null), cancellation).ConfigureAwait(false) is { IsLast: true } news)
                return news.Job;
        }
    }

    /// <summary>Downloads all that a job which has ended holds.</summary>
    internal async Task<(Solution Solution, byte[]? Attachment)> Fetch(bool withAttachment, CancellationToken cancellation)
    {
        var contents = await Call(job => job.Contents(), cancellation).ConfigureAwait(false);
        try
        {
            return await DedicatedThread.Run(() =>
            {
                var settings = SettingsFormat.Read(new MemoryStream(contents.Settings));
                var solution = Assemble(settings, contents.Result, cancellation);
                return (solution, withAttachment && contents.Attachment is { } blob
                    ? Download(Manifest.AttachmentPart, blob, AllBytes, cancellation)
                    : null);
            }).ConfigureAwait(false);
        }
        catch (InvalidDataException error)
        {
            throw new ClusterException(ClusterError.JobFailed, $"The result of job '{Id}' cannot be read. {error.Message}", error);
        }
    }

    /// <summary>
    /// Follows the job to its end, cancelling it if the token says so, and unless it is to be kept deletes it once its solution
    /// is here.
    /// </summary>
    internal async Task<Solution> SeeThrough(IProgress<SolveProgress>? progress, bool keep, CancellationToken cancellation)
    {
        using var ended = new CancellationTokenSource();
        using var cancelling = cancellation.Register(() => _ = CancelAsync(ended.Token));
        try
        {
            await foreach (var record in WatchAsync(CancellationToken.None).ConfigureAwait(false))
                progress?.Report(record);
            var (solution, _) = await Fetch(withAttachment: false, CancellationToken.None).ConfigureAwait(false);
            if (!keep)
                await Tidy(job => job.Delete()).ConfigureAwait(false);
            return solution;
        }
        catch (ClusterException error) when (error.Error == ClusterError.JobCancelled && cancellation.IsCancellationRequested)
        {
            await Tidy(job => job.Delete()).ConfigureAwait(false);
            throw new OperationCanceledException(error.Message, error, cancellation);
        }
        catch (ClusterException error) when (error.Error == ClusterError.Unavailable)
        {
            throw new ClusterException(error.Error, $"{error.Message} The job is kept as '{Id}'.", error);
        }
        finally
        {
            await ended.CancelAsync().ConfigureAwait(false);
        }
    }

    private static byte[] AllBytes(Stream stream)
    {
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }

    private ClusterException NotFound() => new(ClusterError.JobNotFound, RefusedException.NoJob(Id).Message);

    private Solution Assemble(SolveSettings settings, StoredResult result, CancellationToken cancellation)
    {
        var assembly = new FitAssembly(settings);
        for (int block = 0; block < result.Fits.Length; block++)
            assembly.Add(Download(block, result.Fits[block], stream => FitFormat.Read(stream, settings), cancellation));
        return assembly.Finish(result.ReadOutcome());
    }

    private T Download<T>(int part, Blob blob, Func<Stream, T> read, CancellationToken cancellation) => BlobReader.ReadAll(
        blob, async index => (await Call(job => job.Download(part, index), cancellation).ConfigureAwait(false)).Bytes, read);
}
