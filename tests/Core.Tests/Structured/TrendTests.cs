using DistributedGfl.Structured;
using static DistributedGfl.Tests.Trial;

namespace DistributedGfl.Tests;

public sealed class TrendTests
{
    [Fact]
    public void ThreePointsBendByHand()
    {
        // The one difference is (1, -2, 1)'x, and its dual is held at -lambda.
        Solving.AssertClose([0.1, 0.8, 0.1], Filter(new Problem(Graph.Chain(3), [0, 1, 0], 0.1), 1).Values, 1e-4);
        Solving.AssertClose([1.0 / 3, 1.0 / 3, 1.0 / 3], Filter(new Problem(Graph.Chain(3), [0, 1, 0], 5), 1).Values, 1e-4);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void APolynomialOfTheOrderCostsNothingAndFillsAGap(int order)
    {
        double[] exact = [.. Enumerable.Range(0, 30).Select(t => Math.Pow(t - 9, order))], noise = Numbers(30, 1);
        Assert.Equal(exact, Filter(new Problem(Graph.Chain(30), exact, 7), order).Values.ToArray());
        double[] holed = [.. exact.Select((y, t) => t is > 10 and < 20 or 29 ? double.NaN : y + (1e-2 * noise[t]))];
        Solving.AssertClose(exact, Filter(new Problem(Graph.Chain(30), holed, 10), order, 1e-5).Values, 0.05);
    }

    [Theory]
    [InlineData("grid", 1)]
    [InlineData("grid", 2)]
    [InlineData("random", 1)]
    [InlineData("forest", 3)]
    public void OnAGraphItUsesPowersOfTheLaplacian(string shape, int order)
    {
        var problem = Shapes.Problem(shape, 81, 1, 0.05, seed: 3);
        var solution = Filter(problem, order);
        Edge[] edges = [.. problem.Graph.Edges];
        double[] x = solution.Values.ToArray(), z = x;
        for (int k = 0; k < (order + 1) / 2; k++)
            z = [.. z.Select((own, v) => edges.Where(edge => edge.Source == v || edge.Target == v)
                .Sum(edge => edge.Weight * (own - z[edge.Source + edge.Target - v])))];
        double penalty = order % 2 == 1 ? z.Sum(Math.Abs) : edges.Sum(edge => edge.Weight * Math.Abs(z[edge.Source] - z[edge.Target]));
        Assert.Equal(Reference.Objective(problem.WithLambda(0), x) + (0.05 * penalty), solution.Objective, 1e-9);
    }

    [Theory]
    [InlineData(EdgeNorm.L2, 0)]
    [InlineData(EdgeNorm.L1, 0.1)]
    public void TheInteriorPointMethodAgreesWithTheSolver(EdgeNorm norm, double sparsity)
    {
        var graph = Shapes.Named("random", 70, new Random(1));
        var problem = new Problem(graph, new Observations(Numbers(210, 3), 3), 0.2, new Model { Norm = norm, Sparsity = sparsity });
        using var loop = new GapLoop(Tight, 0, null, Token);
        var rows = PenaltyRows.Of(
            Differences.Widen(Differences.Of(graph, 0), 3), row => norm == EdgeNorm.L1 ? row : row / 3, 0.2, sparsity);
        var (outcome, fit) = loop.Run(210, 0.2, new InteriorPoint(rows.Join(Identity(210), problem.Observations, loop), new double[210]));
        AssertSameOptimum(problem.Solve(), GapLoop.Solution(outcome, fit, 70, graph));
        Assert.InRange(outcome.Iterations, 1, 30);
    }

    [Fact]
    public void RepeatedRowsPoolAndAnIslandWithoutDataStaysEmpty()
    {
        var graph = Shapes.Of(5, [(0, 1), (1, 2), (3, 4)]);
        var repeated = Filter(new Problem(graph, new Observations([0, 2, 5, 1], 1, [0, 0, 1, 2]), 0.2), 1);
        var pooled = Filter(new Problem(graph, [1, 5, 1, double.NaN, double.NaN], 0.2, [2, 1, 1, 1, 1]), 1);
        Assert.Equal(pooled.Objective + 1, repeated.Objective, 1e-6);
        Assert.Equal([false, false, false, true, true], repeated.Values.ToArray().Select(double.IsNaN));
    }

    [Fact]
    public void LongStretchesOfHighOrderAreStillProven()
    {
        double[] values = [.. Numbers(3000, 1).Select((noise, t) => 1000 + Math.Sin(t / 300.0) + (0.1 * noise))];
        Assert.InRange(Filter(new Problem(Graph.Chain(3000), values, 1e3), 2, 1e-6).Iterations, 1, 40);
    }

    [Fact]
    public void AChainShorterThanItsDifferencesIsItsOwnFit() =>
        Assert.Equal([3, 1], Filter(new Problem(Graph.Chain(2), [3, 1], 9), 2).Values.ToArray());

    private static Solution Filter(Problem problem, int order, double tolerance = 1e-9)
    {
        var solution = TrendFilter.Solve(problem, order, new SolverOptions { Tolerance = tolerance }, null, Token);
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        return solution;
    }
}
