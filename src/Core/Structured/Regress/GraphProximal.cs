using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>The h-subproblem of a graph's penalty is a graph-fused lasso, which <see cref="Solver"/> solves exactly.</summary>
internal sealed class GraphProximal(Composite problem) : IPenaltyStep
{
    private readonly GraphDifferences _graph = (GraphDifferences)problem.Structure;
    private readonly double[] _duals = new double[problem.Structure.RowCount];
    private ForestRepair? _repair;
    private Solution? _last;

    /// <summary>The most that the penalty can pull on all coefficients together.</summary>
    public double TotalStrength => (problem.Sparsity * problem.Length) + (2 * problem.Lambda * _graph.Graph.Edges.Sum(edge => edge.Weight));

    public void Solve(double[] target, double[] give, double[] centre, double[] result)
    {
        if (problem.Lambda == 0 || _duals.Length == 0)
        {
            for (int j = 0; j < result.Length; j++)
                result[j] = target[j] - Vectors.Clamp(target[j], problem.Sparsity * give[j]);
            return;
        }

        double unit = give.Average();
        double[] weights = Array.ConvertAll(give, own => Math.Clamp(unit / own, DataLimits.SmallestWeight, DataLimits.LargestWeight));
        var subproblem = new Problem(
            _graph.Graph,
            new Observations(1, target, null, weights),
            unit * problem.Lambda,
            new Model { Sparsity = unit * problem.Sparsity });
        var options = new SolverOptions { Tolerance = 1e-13, Threads = problem.Loop.Options.Threads, KeepDuals = true };
        _last = Solver.Solve(subproblem, options, null, problem.Loop.Hurry);
        _last.Values.Span.CopyTo(result);
        for (int e = 0; e < _duals.Length; e++)
            _duals[e] = _graph.Edges[e].Weight is > 0 and var weight ? _last.Duals.Span[e] / (unit * weight) : 0;
    }

    /// <summary>The face of the last result: its regions, less those that sparsity holds at zero.</summary>
    public Face FaceOf(double[] result)
    {
        int[] setOf = _last?.Regions.ToArray() ?? [.. Enumerable.Range(0, result.Length)], renumbered = new int[result.Length];
        int count = 0;
        for (int j = 0; j < setOf.Length; j++)
        {
            if (renumbered[setOf[j]] == 0 && (result[j] != 0 || problem.Sparsity == 0))
                renumbered[setOf[j]] = ++count;
            setOf[j] = renumbered[setOf[j]] - 1;
        }

        return new Face(setOf, count);
    }

    /// <summary>Sparsity absorbs a small imbalance. Where it is absent, or tiny beside lambda, the imbalance is routed instead.</summary>
    public Certificate Certify(double[] x, double[] theta)
    {
        Certificate? plain = problem.Sparsity > 0 ? problem.Certify(x, theta, _duals) : null;
        if (plain is { } enough && !ForestRepair.IsNeeded(problem))
            return enough;
        var routed = (_repair ??= new ForestRepair(problem, _graph)).Certify(x, [.. theta], [.. _duals]);
        return plain?.Gap < routed.Gap ? plain.Value : routed;
    }
}
