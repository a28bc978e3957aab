using DistributedGfl.Blocks;

namespace DistributedGfl.Client;

/// <summary>
/// A problem's blocks on a cluster, ready to be solved again and again under other settings: the twin of <see cref="LocalSession"/>.
/// The blocks belong to a job that is never queued, and each solve is a job that borrows them. Disposing deletes them all.
/// </summary>
internal sealed class ClusterSession(GflClient client, Job source, SolveSettings settings, Manifest manifest) : IAsyncDisposable
{
    private readonly List<Job> _jobs = [];

    public SolveSettings Settings => settings;

    /// <summary>Solves the blocks.</summary>
    /// <param name="solve"><see cref="Settings"/>, or a copy with another lambda, sparsity, holdout or stopping rule.</param>
    /// <param name="start">An earlier solve of these blocks to start from, in place of the options' warm start.</param>
    /// <param name="progress">Hears of each check of the gap.</param>
    /// <param name="cancellation">Ends the solve with the best fit so far.</param>
    /// <returns>The solution, and the job that a later solve may start from.</returns>
    public async Task<(Solution Solution, Job Job)> Solve(
        SolveSettings solve, Job? start, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var job = client.GetJob(JobIds.New());
        lock (_jobs)
            _jobs.Add(job);
        await job.Create(solve, cancellation).ConfigureAwait(false);
        var borrowing = manifest with { Source = source.Id, Start = start?.Id };
        await job.Do(grain => grain.Accept(borrowing), CancellationToken.None).ConfigureAwait(false);
        return (await job.SeeThrough(progress, keep: true, cancellation).ConfigureAwait(false), job);
    }

    /// <summary>Deletes a solve that nothing will start from any more.</summary>
    public Task Forget(Job job)
    {
        lock (_jobs)
            _jobs.Remove(job);
        return job.Tidy(grain => grain.Delete());
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(_jobs.Append(source).ToArray().Select(Forget)).ConfigureAwait(false);
}
