using System.Runtime.CompilerServices;

namespace DistributedGfl.Selection;

/// <summary>Finds the least lambda at which every connected part of the graph is one region.</summary>
internal static class Fusion
{
    /// <summary>Enough steps of a factor of 4 to cross the range of the edge weights and the features in any real data.</summary>
    private const int MostSteps = 40;

    /// <summary>With this many vertices to a region, all the solves on the graph of regions cost less than one on the whole.</summary>
    private const int WorthContracting = 16;

    /// <summary>Those solves run in this process and cannot be interrupted, so they must be short.</summary>
    private const int MostRegions = 100_000;

    [MethodImpl(Hot.Loop)]
    public static bool IsComplete(Graph graph, Solution solution)
    {
        var (sources, targets, weights, count) = graph.List;
        var regions = solution.Regions.Span;
        for (int e = 0; e < count; e++)
        {
            if (regions[sources[e]] != regions[targets[e]] && weights?[e] != 0)
                return false;
        }

        return true;
    }

    /// <summary>
    /// That lambda, or for most losses one that is at most a fifth above it. Null from <paramref name="solve"/> gives up.
    /// </summary>
    public static double Lambda(Problem problem, RowLosses data, double start, Func<double, Solution?> solve)
    {
        bool exact = problem is { Width: 1, Model: { Loss.IsQuadratic: true, Sparsity: 0 } };
        double low = 0, high = double.PositiveInfinity, lambda = start;
        for (int step = 0; step < MostSteps && high > 1.2 * low && solve(lambda) is { } solution; step++)
        {
            if (IsComplete(problem.Graph, solution))
                high = lambda;
            else if (exact)
                low = AtLeast(problem.Graph, data, solution) is var least && least > lambda ? least : 1.01 * lambda;
            else
                low = lambda;
            lambda = low == 0 ? high / 4 : exact ? low : double.IsFinite(high) ? Math.Sqrt(low) * Math.Sqrt(high) : 4 * low;
            if (low == 0 && solution.Objective == 0)
                return start;
        }

        return double.IsFinite(high) ? high : lambda;
    }

    /// <summary>
    /// What the cuts between the regions of a fit ask for: those at its levels, or the hardest of all if regions are few.
    /// </summary>
    private static double AtLeast(Graph graph, RowLosses data, Solution solution)
    {
        var regions = new RegionGraph(graph, data, solution);
        double least = regions.HardestLevelCut() * (1 + 1e-5);
        if (solution.RegionCount > Math.Min(MostRegions, graph.VertexCount / WorthContracting) || regions.ToProblem() is not { } small)
            return least;
        var options = new SolverOptions { Threads = 1 };
        return Lambda(small, new RowLosses(small), Math.Max(least, solution.Lambda), each => Solver.Solve(small.WithLambda(each), options));
    }
}
