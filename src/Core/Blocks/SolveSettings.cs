namespace DistributedGfl.Blocks;

/// <summary>What the coordinator and every block know of a solve: its options and sizes, but no array.</summary>
internal sealed record SolveSettings(SolverOptions Options, double Lambda, int Width, int VertexCount, int EdgeCount, int Blocks)
{
    public SolveMethod Method => Options.Method;

    public static SolveSettings Of(Problem problem, SolverOptions options, int blocks)
    {
        var shared = options with { Method = options.ChosenMethod, Matching = null, Threads = null, Partitions = null };
        return new(shared, problem.Lambda, problem.Width, problem.Graph.VertexCount, problem.Graph.EdgeCount, blocks);
    }
}
