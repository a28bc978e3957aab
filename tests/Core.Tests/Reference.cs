namespace DistributedGfl.Tests;

/// <summary>Problems by the plainest means, sharing no code with the solver.</summary>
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
                    next[k] = duals[(e * width) + k]
                        + ((x[(s * width) + k] - x[(t * width) + k]) / ((1 / Mass(problem, s)) + (1 / Mass(problem, t))));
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

    /// <summary>
    /// The solution is optimal to the tolerance, reports the objective of its own values, and numbers its regions rightly.
    /// </summary>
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
        var neighbours = fused[true]
            .SelectMany(edge => new[] { (edge.Source, edge.Target), (edge.Target, edge.Source) })
            .ToLookup(arc => arc.Item1, arc => arc.Item2);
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

    /// <summary>The objective of a separable model, and the Lagrangian of its duals, minimised for each vertex by ternary search.</summary>
    public static (double Objective, double Bound) Certify(Problem problem, Observations data, Solution solution)
    {
        var (width, model) = (problem.Width, problem.Model);
        bool counts = model.Loss.Name is "poisson" or "binomial";
        double[] x = [.. solution.Values.ToArray()
            .Select(value => !counts ? value : Math.Log(model.Loss == Loss.Poisson ? value : value / (1 - value)))];
        double[] outflow = new double[x.Length];
        double objective = 0, bound = 0;
        foreach (var (e, edge) in problem.Graph.Edges.Index())
        {
            double[] dual = solution.Duals.Slice(e * width, width).ToArray();
            double[] drop = [.. dual.Select((_, k) => x[(edge.Source * width) + k] - x[(edge.Target * width) + k])];
            double dualNorm = model.Norm == EdgeNorm.L1 ? dual.Max(Math.Abs) : Math.Sqrt(dual.Sum(u => u * u));
            Assert.InRange(dualNorm, 0, problem.Lambda * edge.Weight * (1 + 1e-14));
            objective += problem.Lambda * edge.Weight * (model.Norm == EdgeNorm.L1 ? drop.Sum(Math.Abs) : Math.Sqrt(drop.Sum(d => d * d)));
            for (int k = 0; k < width; k++)
            {
                outflow[(edge.Source * width) + k] += dual[k];
                outflow[(edge.Target * width) + k] -= dual[k];
            }
        }

        var rowsOf = Enumerable.Range(0, data.Count).ToLookup(row => data.Vertices![row]);
        for (int i = 0; i < x.Length; i++)
        {
            // The range of the fit is inside that of the data, so this bound is at least the solver's.
            double low = x.Where((_, j) => j % width == i % width).Min(), high = x.Where((_, j) => j % width == i % width).Max();
            while (high - low > 1e-13)
            {
                double left = low + ((high - low) / 3), right = high - ((high - low) / 3);
                (low, high) = At(i, left) + (outflow[i] * left) < At(i, right) + (outflow[i] * right) ? (low, right) : (left, high);
            }

            (objective, bound) = (objective + At(i, x[i]), bound + At(i, low) + (outflow[i] * low));
        }

        return (objective, bound);

        double At(int i, double t) => (model.Sparsity * Math.Abs(t)) + rowsOf[i / width].Sum(row =>
            data.Weights![row]
            * RowLoss(model.Loss, data.Cells[(row * data.Columns) + (i % width)], data.Cells[((row + 1) * data.Columns) - 1], t));
    }

    private static double RowLoss(Loss loss, double y, double size, double t)
    {
        double r = Math.Abs(t - y), delta = loss.Parameter;
        return double.IsNaN(y) ? 0 : loss.Name switch
        {
            "squared" => r * r / 2,
            "absolute" => r,
            "huber" => r <= delta ? r * r / 2 : delta * (r - (delta / 2)),
            "poisson" => (size * Math.Exp(t)) - y + Surprise(y, size * Math.Exp(t)),
            _ => Surprise(y, size / (1 + Math.Exp(-t))) + Surprise(size - y, size / (1 + Math.Exp(t))),
        };

        static double Surprise(double count, double mean) => count == 0 ? 0 : count * Math.Log(count / mean);
    }

    private static double Mass(Problem problem, int v) => problem.VertexWeights?[v] ?? 1;
}
