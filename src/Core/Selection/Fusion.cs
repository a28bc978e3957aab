using DistributedGfl.Graphs;

namespace DistributedGfl.Selection;

/// <summary>Finds the least lambda at which every connected part of the graph is one region.</summary>
internal static class Fusion
{
    /// <summary>Enough steps of a factor of 4 to cross the range of the edge weights and the features in any real data.</summary>
    private const int MostSteps = 40;

    public static bool IsComplete(Graph graph, Solution solution)
    {
        var (edges, regions) = (graph.List, solution.Regions);
        return Enumerable.Range(0, edges.Count).All(e => regions.Span[edges.Sources[e]] == regions.Span[edges.Targets[e]] || edges[e].Weight == 0);
    }

    /// <summary>That lambda, or for most losses one that is at most a fifth above it. Null from <paramref name="solve"/> gives up.</summary>
    public static double Lambda(Problem problem, RowLosses data, double start, Func<double, Solution?> solve)
    {
        bool exact = problem is { Width: 1, Model: { Loss.IsQuadratic: true, Sparsity: 0 } };
        double low = 0, high = double.PositiveInfinity, lambda = start;
        for (int step = 0; step < MostSteps && high > 1.2 * low && solve(lambda) is { } solution; step++)
        {
            if (IsComplete(problem.Graph, solution))
                high = lambda;
            else
                low = exact ? Math.Max(lambda * 1.01, HardestCut(problem.Graph, data, solution.Values.Span) * (1 + 1e-5)) : lambda;
            lambda = low == 0 ? high / 4 : exact ? low : double.IsFinite(high) ? Math.Sqrt(low) * Math.Sqrt(high) : 4 * low;
            if (low == 0 && solution.Objective == 0)
                return start;
        }

        return double.IsFinite(high) ? high : lambda;
    }

    /// <summary>
    /// For single values, everything is fused once lambda times the weight of each cut is at least the excess of data over the mean
    /// on one side of it. This is the most that the level sets of a fit ask for: a step of Dinkelbach's method.
    /// </summary>
    private static double HardestCut(Graph graph, RowLosses data, ReadOnlySpan<double> fit)
    {
        int count = graph.VertexCount;
        int[] part = new int[count], order = [.. Enumerable.Range(0, count)], place = new int[count];
        var sets = new DisjointSets(part);
        foreach (var edge in graph.Edges.Where(edge => edge.Weight > 0))
            sets.Join(edge.Source, edge.Target);
        int parts = sets.Number();
        double[] levels = fit.ToArray(), cuts = new double[count], means = new double[parts], masses = new double[parts];
        Array.Sort(levels, order);
        for (int i = 0; i < count; i++)
            place[order[i]] = i;
        foreach (var (source, target, weight) in graph.Edges)
        {
            double change = place[source] < place[target] ? weight : -weight;
            (cuts[source], cuts[target]) = (cuts[source] + change, cuts[target] - change);
        }

        var rows = data.Rows;
        for (int v = 0; v < count; v++)
        {
            for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
                means[part[v]] += data.Cell(row, 0) is (var value, > 0 and var mass) ? mass * (value - means[part[v]]) / (masses[part[v]] += mass) : 0;
        }

        // A cut is judged when the next vertex of its part is higher, so the whole part never is.
        var below = new (double Excess, double Cut, double Level)[parts];
        double hardest = 0;
        foreach (int v in order)
        {
            ref var set = ref below[part[v]];
            hardest = fit[v] > set.Level && set.Cut > 0 ? Math.Max(hardest, Math.Abs(set.Excess) / set.Cut) : hardest;
            (set.Cut, set.Level) = (set.Cut + cuts[v], fit[v]);
            for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
                set.Excess += data.Cell(row, 0).Mass * (data.Cell(row, 0).Value - means[part[v]]);
        }

        return hardest;
    }
}
