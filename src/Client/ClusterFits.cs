using DistributedGfl.Blocks;
using DistributedGfl.Selection;

namespace DistributedGfl.Client;

/// <summary>Chains of warm-started solves on a cluster. Each solve blocks its thread, and only the last job of a chain is kept.</summary>
internal sealed class ClusterFits(ClusterSession session) : IFitSession
{
    private readonly Dictionary<int, Job> _starts = [];

    public SolveSettings Settings => session.Settings;

    public Solution Solve(int chain, SolveSettings settings, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        _starts.Remove(chain, out var start);
        var (solution, job) = session.Solve(settings, start, progress, cancellation).GetAwaiter().GetResult();
        if (start is not null)
            session.Forget(start).GetAwaiter().GetResult();
        if (settings.KeepsFlow)
            _starts[chain] = job;
        else
            session.Forget(job).GetAwaiter().GetResult();
        return solution;
    }
}
