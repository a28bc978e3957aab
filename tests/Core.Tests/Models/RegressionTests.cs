using static DistributedGfl.Tests.Solving;

namespace DistributedGfl.Tests.Models;

public class RegressionTests
{
    /// <summary>Some vertices have no row and most too few to fix their coefficients, so the dual has to be repaired.</summary>
    [Theory]
    [InlineData("regression")]
    [InlineData("logistic")]
    [InlineData("hinge")]
    public void FitsAndBoundsAgreeWithNewtonsMethod(string name)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            var random = new Random(seed);
            var (ridge, sparsity, norm) = (seed % 2 * 0.2, seed / 2 % 2 * 0.05, seed < 4 ? EdgeNorm.L2 : EdgeNorm.L1);
            var graph = Shapes.Named("ladder", 10, random, Shapes.Orders(1, random));
            int[] vertices = [.. Enumerable.Range(0, 22).Select(_ => random.Next(10))];
            double[][] rows = [.. vertices.Select((v, row) => Row(row == 3 ? double.NaN : (v / 5) - 0.5, name != "regression", random))];
            var reference = new SmoothedNewton(graph, rows, vertices, name, 0.3, ridge, sparsity, norm);
            double optimum = reference.Optimum();
            var model = new Model { Loss = Loss.Named(name, ridge), Sparsity = sparsity, Norm = norm };
            var problem = new Problem(graph, new Observations([.. rows.SelectMany(row => row)], 3, vertices), 0.3, model);

            foreach (var options in new SolverOptions[] { new(), new() { Partitions = 4 }, new() { Rho = 0.3, Tolerance = 1e-4 } })
            {
                var solution = problem.Solve(
                    options with { KeepDuals = true }, check => Assert.InRange(check.Bound, 0, optimum * (1 + 1e-12)));

                Assert.True(solution.Status == SolveStatus.Optimal, $"Problem {seed} ended as {solution.Status} under {options}.");
                Assert.Equal(reference.Objective(solution.Values.Span), solution.Objective, 1e-10);
                Assert.InRange(solution.Objective / optimum, 1 - 1e-6, 1 + (1.01 * options.Tolerance));
                Assert.All(graph.Edges.Zip(solution.Duals.ToArray().Chunk(3)), edge => Assert.InRange(
                    norm == EdgeNorm.L1 ? edge.Second.Max(Math.Abs) : Math.Sqrt(edge.Second.Sum(u => u * u)),
                    0,
                    0.3 * edge.First.Weight * (1 + 1e-14)));
            }

            foreach (int iterations in (int[])[1, 5, 20])
                Assert.InRange(
                    problem.Solve(new SolverOptions { MaxIterations = iterations, Partitions = 2 }).Bound, 0, optimum * (1 + 1e-12));
        }
    }

    [Fact]
    public void LogisticRegressionWithoutFeaturesIsTheBinomialFit()
    {
        var random = new Random(1);
        var graph = Graph.Grid(6, 6);
        int[] vertices = [.. Enumerable.Range(0, 36 * 5).Select(row => row / 5)];
        var data = new Observations([.. vertices.Select(v => random.NextDouble() < 0.2 + (v / 60.0) ? 1.0 : 0)], 1, vertices);

        var logits = new Problem(graph, data, 0.4, new Model { Loss = Loss.Logistic() }).Solve(blocks: 2);
        var rates = new Problem(graph, data, 0.4, new Model { Loss = Loss.Binomial }).Solve();

        Assert.Equal(SolveStatus.Optimal, logits.Status);
        Assert.Equal(rates.Objective, logits.Objective, 1e-7);
        AssertClose(rates.Values.ToArray().Select(rate => Math.Log(rate / (1 - rate))), logits.Values, 1e-4);
    }

    /// <summary>The classes 1 at 3 and -1 at 1 have the widest margin at x - 2. Both vertices pay the ridge on its slope.</summary>
    [Fact]
    public void TheHingeFindsTheWidestMargin()
    {
        var solution = new Problem(Graph.Chain(2), new Observations([1, 3, -1, 1], 2), 100, new Model { Loss = Loss.Hinge(0.1) }).Solve();

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        AssertClose([1, -2, 1, -2], solution.Values, 1e-4);
        Assert.Equal(0.1, solution.Objective, 1e-9);
    }

    /// <summary>
    /// Years, money and a copy of a column: units and collinearity change the coefficients, but not a fused fit's residuals.
    /// </summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void FeaturesOfAnyScaleConverge(int blocks)
    {
        var random = new Random(2);
        double[][] rows = [.. Enumerable.Range(0, 100).Select(v => Row(v / 50, false, random))];
        double[] wild = [.. rows.SelectMany(row => new[] { row[0], 2000 + (10 * row[1]), 1e7 * row[2], 3e7 * row[2], 0 })];
        var (graph, model) = (Graph.Grid(10, 10), new Model { Loss = Loss.Regression() });
        var plain = new Problem(graph, new Observations([.. rows.SelectMany(row => row)], 3), 1e3, model).Solve();

        foreach (double lambda in (double[])[1e6, 1e12])
        {
            var solution = new Problem(graph, new Observations(wild, 5), lambda, model).Solve(blocks: blocks, tolerance: 1e-6);
            Assert.True(
                solution.Status == SolveStatus.Optimal, $"Lambda {lambda} ends with a gap of {solution.Gap} after {solution.Iterations}.");
            Assert.InRange(solution.Objective / plain.Objective, lambda > 1e6 ? 1 - 1e-9 : 0, 1 + 1e-6);
        }
    }

    [Fact]
    public void SparsityMakesCoefficientsExactlyZero()
    {
        var random = new Random(3);
        double[] cells =
            [.. Enumerable.Range(0, 64).Select(_ => Row(1, false, random)).SelectMany(row => row.Append(0.1 * random.NextDouble()))];

        var solution = new Problem(Graph.Grid(8, 8), new Observations(cells, 4), 2, new Model { Loss = Loss.Regression(), Sparsity = 0.1 })
            .Solve(blocks: 2, tolerance: 1e-7);

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.All(solution.Values.ToArray().Chunk(4), x => Assert.True(x[0] > 0.3 && x[2] == 0));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void LambdaZeroFitsEachRowExactlyAndLeavesAVertexWithoutRowsEmpty(double ridge)
    {
        var data = new Observations([5, 2, 0, -3, 1e-3, 40, 7, double.NaN], 2);

        var solution = new Problem(Graph.Chain(4), data, 0, new Model { Loss = Loss.Regression(ridge) }).Solve();

        Assert.Equal((SolveStatus.Optimal, 0), (solution.Status, solution.Objective));
        Assert.Equal(5, Predictor.Response(Loss.Regression(), solution.Values.Span[..2], [2]), 1e-12);
        Assert.True(double.IsNaN(solution.Values.Span[^1]));
    }

    [Fact]
    public void AResponseThatIsNoClassIsRefusedByRow() => Assert.Contains("Row 1 has the response 2", Assert.ThrowsAny<ArgumentException>(
        () => new Problem(Graph.Chain(2), new Observations([1, 0, 2, 0], 2), 1, new Model { Loss = Loss.Logistic() })).Message);

    private static double[] Row(double slope, bool asClass, Random random)
    {
        double a = (4 * random.NextDouble()) - 2, b = random.NextDouble(), y = (slope * a) - b + (3 * random.NextDouble()) - 1;
        return [asClass && !double.IsNaN(y) ? (y > 0 ? 1 : 0) : y, a, b];
    }
}
