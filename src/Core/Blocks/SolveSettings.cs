namespace DistributedGfl.Blocks;

/// <summary>What the coordinator and every block know of a solve: its options and sizes, but no array.</summary>
internal sealed record SolveSettings(SolverOptions Options, double Lambda, int Width, int VertexCount, int EdgeCount, int Blocks)
{
    public SolveMethod Method => Options.Method;

    public bool HasExactFinish => Method == SolveMethod.Auto && Width == 1;

    /// <summary>Whether the problem is too small for stopping at the tolerance to save any time worth having.</summary>
    public bool IsSmall => EdgeCount < 100_000;

    public bool Traces => Options is { Trace: true, Rho: not null };

    public static SolveSettings Of(Problem problem, SolverOptions options, int blocks)
    {
        var shared = options with { Method = options.ChosenMethod, Matching = null, Threads = null, Partitions = null };
        return new(shared, problem.Lambda, problem.Width, problem.Graph.VertexCount, problem.Graph.EdgeCount, blocks);
    }
}
