using DistributedGfl.Blocks;

namespace DistributedGfl.Direct;

/// <summary>Recognises chains and forests, which need no iteration.</summary>
internal static class DirectSolve
{
    /// <summary>If no block has a cycle, solves this one with no flow on its border.</summary>
    public static bool TryRun(Workspace work, Survey survey, double[] fit)
    {
        if (work.Settings.EdgeCount >= work.Settings.VertexCount)
            return false;
        bool chain = work.Incidence.IsChain;
        var forest = chain ? null : Forest.Of(work);
        if (work.Peers.Combine([chain || forest is not null ? 0 : 1], []).Sums[0] > 0)
            return false;
        if (forest is null)
            Chains.Solve(work, fit);
        else
            forest.Solve(survey, fit);
        return true;
    }
}
