namespace DistributedGfl.Tests;

/// <summary>The squared-loss problem by the plainest means, sharing no code with the solver.</summary>
internal static class Reference
{
    public static double Objective(Problem problem, ReadOnlyMemory<double> fit)
    {
        double[] x = fit.ToArray();
        int width = problem.Width;
        double loss = x.Select((value, i) => Mass(problem, i / width) / 2 * Math.Pow(value - problem.Observations[i], 2)).Sum();
        return loss + (problem.Lambda * problem.Graph.Edges.Sum(edge => edge.Weight * Math.Sqrt(
            Enumerable.Range(0, width).Sum(k => Math.Pow(x[(edge.Source * width) + k] - x[(edge.Target * width) + k], 2)))));
    }

    /// <summary>Coordinate ascent on the dual, edge by edge, until nothing moves.</summary>
    public static double[] Fit(Problem problem)
    {
        int width = problem.Width;
        var edges = problem.Graph.Edges.ToArray();
        double[] x = [.. problem.Observations], duals = new double[edges.Length * width], next = new double[width];
        for (double moved = 1; moved > 1e-13;)
        {
            moved = 0;
            for (int e = 0; e < edges.Length; e++)
            {
                var (s, t, weight) = edges[e];
                double square = 0;
                for (int k = 0; k < width; k++)
                {
                    next[k] = duals[(e * width) + k] + ((x[(s * width) + k] - x[(t * width) + k]) / ((1 / Mass(problem, s)) + (1 / Mass(problem, t))));
                    square += next[k] * next[k];
                }

                double shrink = square == 0 ? 0 : Math.Min(1, problem.Lambda * weight / Math.Sqrt(square));
                for (int k = 0; k < width; k++)
                {
                    double change = (next[k] * shrink) - duals[(e * width) + k];
                    duals[(e * width) + k] += change;
                    x[(s * width) + k] -= change / Mass(problem, s);
                    x[(t * width) + k] += change / Mass(problem, t);
                    moved = Math.Max(moved, Math.Abs(change));
                }
            }
        }

        return x;
    }

    /// <summary>The solution is optimal to the tolerance, reports the objective of its own values, and numbers its regions rightly.</summary>
    public static void AssertCertified(Problem problem, Solution solution, double tolerance)
    {
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.InRange(solution.Gap, 0, tolerance);
        Assert.Equal(Objective(problem, solution.Values), solution.Objective, 1e-11 * solution.Objective);
        AssertRegions(problem.Graph, solution);
    }

    public static void AssertRegions(Graph graph, Solution solution)
    {
        int width = solution.Width;
        int[] regions = solution.Regions.ToArray();
        var fused = graph.Edges.ToLookup(edge =>
            solution.Values.Span.Slice(edge.Source * width, width).SequenceEqual(solution.Values.Span.Slice(edge.Target * width, width)));
        var neighbours = fused[true].SelectMany(edge => new[] { (edge.Source, edge.Target), (edge.Target, edge.Source) }).ToLookup(arc => arc.Item1, arc => arc.Item2);
        int[] expected = [.. regions.Select(_ => -1)];
        int count = 0;
        for (int root = 0; root < expected.Length; root++)
        {
            if (expected[root] >= 0)
                continue;
            expected[root] = count++;
            for (Stack<int> stack = new([root]); stack.TryPop(out int v);)
            {
                foreach (int w in neighbours[v].Where(w => expected[w] < 0))
                {
                    expected[w] = expected[v];
                    stack.Push(w);
                }
            }
        }

        Assert.True(expected.AsSpan().SequenceEqual(regions), "The regions are not the connected sets of identical values.");
        Assert.Equal(count, solution.RegionCount);
    }

    private static double Mass(Problem problem, int v) => problem.VertexWeights?[v] ?? 1;
}
