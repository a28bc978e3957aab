using static DistributedGfl.Tests.Solving;

namespace DistributedGfl.Tests;

public class ModelTests
{
    private const double NA = double.NaN;

    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void SmallModelsHaveTheAnswersWorkedByHand(SolveMethod method, int blocks)
    {
        Graph pair = Graph.Chain(2), three = Graph.Chain(3);

        Check(new Problem(Graph.FromEdges(3, [0, 1], [1, 2], [2, 1]), [0, NA, 4], 1), [1, 1, 3], 3);
        Check(new Problem(Graph.FromEdges(3, [0, 1], [1, 2], [2, 1]), [0, 77, 4], 1, [1, 0, 1]), [1, 1, 3], 3);
        Check(new Problem(pair, new Observations([4, -1, 1], 1, [1, 0, 0]), 1), [0.5, 3], 4.25);
        Check(new Problem(pair, new Observations([0, 4], 1), 1, new Model { Sparsity = 1.5 }), [0, 1.5], 6.875);
        Check(new Problem(pair, new Observations([0, 0, 4, 1], 2), 1, new Model { Norm = EdgeNorm.L1 }), [1, 0.5, 3, 0.5], 3.25);
        Check(new Problem(three, new Observations([1, 100, 1], 1), 0.6, new Model { Loss = Loss.Absolute }), [1, 1, 1], 99);
        Check(new Problem(three, new Observations([1, 100, 1], 1), 0.4, new Model { Loss = Loss.Absolute }), [1, 100, 1], 79.2);
        Check(new Problem(three, new Observations([0, 100, 0], 1), 2, new Model { Loss = Loss.Huber(1) }), [0.5, 0.5, 0.5], 99.25);
        Check(
            new Problem(pair, new Observations([0, 2, 9, 3], 2), 1, new Model { Loss = Loss.Poisson }),
            [0.5, 8.0 / 3],
            (9 * Math.Log(9.0 / 8)) + Math.Log(16.0 / 3));
        Check(
            new Problem(pair, new Observations([0, 4, 4, 4], 2), 1, new Model { Loss = Loss.Binomial }),
            [0.25, 0.75],
            (8 * Math.Log(4.0 / 3)) + (2 * Math.Log(3)));

        // Thresholding the fit without sparsity would give 0.16.
        Check(new Problem(pair, new Observations([3, 0.5], 1, weights: [1, 5]), 0.3, new Model { Sparsity = 0.4 }), [2.3, 0.48], 1.904);

        void Check(Problem problem, double[] fit, double objective)
        {
            var solution = problem.Solve(method, blocks, 1e-11);
            Assert.Equal(SolveStatus.Optimal, solution.Status);
            AssertClose(fit, solution.Values, 1e-4);
            Assert.Equal(objective, solution.Objective, 1e-8);
            Assert.All(fit.Zip(solution.Values.ToArray()).Where(value => value.First == 0), value => Assert.Equal(0, value.Second));
        }
    }

    /// <summary>Without draining the flow from the missing vertices, the bound needs several times as many iterations.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void MissingVectorsAreProvenSoonAfterTheyAreFitted(int blocks)
    {
        var random = new Random(3);
        double[] cells = [.. Shapes.Signal(1600, 3, random).Chunk(3).SelectMany(row => random.Next(3) == 0 ? [NA, NA, NA] : row)];
        var data = new Observations(cells, 3, [.. Enumerable.Range(0, 1600)], [.. Enumerable.Repeat(1.0, 1600)]);
        var problem = new Problem(Graph.Grid(40, 40), data, 0.3);

        var solution = problem.Solve(new SolverOptions { Partitions = blocks, KeepDuals = true });

        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.InRange(solution.Iterations, 1, 1600);
        Assert.InRange(Reference.Certify(problem, data, solution).Bound, solution.Bound - 1e-9, solution.Objective);
    }

    /// <summary>The objective and the dual bound are both worked out again here, from the rows and the published duals.</summary>
    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void EveryModelIsProvenByItsDuals(SolveMethod method, int blocks)
    {
        Loss[] losses = [Loss.Squared, Loss.Absolute, Loss.Huber(0.3), Loss.Poisson, Loss.Binomial];
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var loss = losses[seed % losses.Length];
            bool counts = seed % losses.Length >= 3;
            int count = 24, width = counts || seed < 20 ? 1 : 2, rows = seed % 3 == 0 ? count * 6 : count;
            var model = new Model
            {
                Loss = loss,
                Sparsity = counts || seed % 4 > 0 ? 0 : 0.3,
                Norm = seed % 7 < 3 ? EdgeNorm.L1 : EdgeNorm.L2,
            };
            int[] vertices = [.. Enumerable.Range(0, rows).Select(row => rows == count ? row : random.Next(count))];
            double[] cells = [.. vertices.SelectMany(v => counts
                ? [random.Next(2 + (v / 4)), 8]
                : Enumerable.Range(0, width).Select(_ => seed % 2 == 1 && random.Next(5) == 0 ? NA : (v / 8) - 1 + random.NextDouble()))];
            double[] weights = [.. vertices.Select(_ => seed % 8 < 4 ? 1 : 0.2 + random.NextDouble())];
            var data = new Observations(cells, counts ? 2 : width, vertices, weights);
            var problem = new Problem(Shapes.Named("local", count, random, Shapes.Orders(1, random)), data, 0.2, model);

            var solution = problem.Solve(new SolverOptions { Method = method, Partitions = blocks, Tolerance = 1e-7, KeepDuals = true });

            Assert.True(solution.Status == SolveStatus.Optimal, $"Problem {seed} ended as {solution.Status}.");
            var (objective, bound) = Reference.Certify(problem, data, solution);
            Assert.Equal(objective, solution.Objective, 1e-10);
            Assert.InRange(bound, Math.Max(solution.Bound - 1e-9, objective * (1 - 1.1e-7)), objective + 1e-10);
            Reference.AssertRegions(problem.Graph, solution);
        }
    }

    [Theory]
    [InlineData("absolute", 1)]
    [InlineData("absolute", 3)]
    [InlineData("huber", 1)]
    [InlineData("squared", 1)]
    [InlineData("squared", 3)]
    public void TheExactFinishTakesGapsAndKnots(string loss, int blocks)
    {
        var random = new Random(1);
        double[] values = [.. Shapes.Signal(6400, 1, random).Select(y => random.Next(3) == 0 ? NA : Math.Round(y, 1))];
        var problem = new Problem(
            Graph.Grid(80, 80), new Observations(values, 1), 0.4, new Model { Loss = Loss.Named(loss, 0.2), Sparsity = 0.01 });

        var exact = problem.Solve(blocks: blocks, tolerance: 1e-11);
        var iterated = problem.Solve(SolveMethod.NetworkLasso, tolerance: 1e-4);

        Assert.Equal(SolveStatus.Optimal, exact.Status);
        Assert.InRange(exact.Objective, iterated.Bound, iterated.Objective * (1 + 1e-11));
    }

    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void VerticesThatNoDataReachesAreLeftEmpty(SolveMethod method, int blocks)
    {
        var problem = new Problem(Graph.FromEdges(6, [0, 2, 1, 0], [1, 3, 4, 5], [1, 1, 1, 0]), [0, 4, NA, NA, NA, NA], 1);

        double[] fit = [.. problem.Solve(method, blocks).Values.ToArray().Select(x => Math.Round(x, 3))];

        Assert.Equal([1, 3, NA, NA, 3, NA], fit);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void UnderTheL1NormEachCoordinateIsItsOwnExactProblem(int blocks)
    {
        var source = Shapes.Problem("local", 150, 3, 0.3, 1);
        var problem = new Problem(
            source.Graph, new Observations(source.Observations, 3, weights: source.VertexWeights), 0.2, new Model { Norm = EdgeNorm.L1 });
        var options = new SolverOptions { Partitions = blocks, KeepDuals = true };

        var solution = problem.WithLambda(0.3).Solve(options with { WarmStart = new(problem.Solve(options)) });

        Assert.Equal(0, solution.Iterations);
        for (int k = 0; k < 3; k++)
        {
            var alone = new Problem(source.Graph, [.. source.Observations.Where((_, i) => i % 3 == k)], 0.3, source.VertexWeights);
            AssertClose(Reference.Fit(alone), solution.Values.ToArray().Where((_, i) => i % 3 == k).ToArray(), 1e-9);
        }
    }

    [Fact]
    public void AMissingVectorIsFilledInUnderAWeakPenalty()
    {
        var solution = new Problem(Graph.FromEdges(4, [0, 0, 0], [1, 2, 3], [3, 1, 1]), [NA, NA, 0, 9, 5, 5, 8, 1], 1e-7)
            .Solve(tolerance: 1e-7);

        // The weight of vertex 1 outweighs the others, so it is their geometric median.
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        AssertClose([0, 9], solution.Values[..2], 1e-4);
    }

    [Fact]
    public void AComponentWithoutCountsHasTheRateZero()
    {
        var problem = new Problem(
            Graph.FromEdges(6, [0, 1, 0, 3, 4, 3], [1, 2, 2, 4, 5, 5]),
            new Observations([0, 0, 0, 0, 6, 3], 1), 9, new Model { Loss = Loss.Poisson });

        var solution = problem.Solve();

        AssertClose([0, 0, 0, 3, 3, 3], solution.Values, 1e-12);
        Assert.Equal(6 * Math.Log(2), solution.Bound, 1e-9);
    }

    [Theory]
    [InlineData("poisson", -1, 1, "Row 1 has the negative count -1")]
    [InlineData("poisson", 2, 0, "Row 1 has a count of 2 with no exposure")]
    [InlineData("binomial", 5, 4, "Row 1 has 5 successes in only 4 trials")]
    public void ImpossibleCountsAreRefusedByRow(string loss, double count, double size, string message) =>
        Assert.StartsWith(message, Assert.ThrowsAny<ArgumentException>(
            () => new Problem(Graph.Chain(2), new Observations([1, 2, count, size], 2), 1, new Model { Loss = Loss.Named(loss, 0) }))
                .Message);

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(3, 0.0)]
    [InlineData(1, -50.0)]
    public void ACustomLossReachesTheBuiltInOptimum(int blocks, double offset)
    {
        var builtIn = Shapes.Problem("local", 80, 2, 0.4, 1);
        var data = new Observations(builtIn.Observations, 2, weights: builtIn.VertexWeights);
        double optimum = Reference.Objective(builtIn, Reference.Fit(builtIn)) + (80 * offset);

        var proven = new Problem(builtIn.Graph, data, 0.4, new Model { Loss = Loss.Custom(new Parabola(offset, true)) })
            .Solve(blocks: blocks);
        var blind = new Problem(builtIn.Graph, data, 0.4, new Model { Loss = Loss.Custom(new Parabola(offset, false)) })
            .Solve(blocks: blocks);

        Assert.Equal(SolveStatus.Optimal, proven.Status);
        Assert.InRange(optimum, proven.Bound, proven.Objective + 1e-9);
        Assert.Equal((SolveStatus.Uncertified, double.NegativeInfinity), (blind.Status, blind.Bound));
        Assert.Equal(optimum, blind.Objective, 1e-6);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 3)]
    [InlineData(2, 1)]
    [InlineData(2, 3)]
    public void AWarmStartSavesIterationsAndKeepsTheOptimum(int width, int blocks)
    {
        var problem = Shapes.Problem("local", 900, width, 0.5, 2);
        var options = new SolverOptions { Partitions = blocks, KeepDuals = true, Tolerance = 1e-7 };
        var cold = problem.Solve(options with { Partitions = 2 });

        var again = problem.Solve(options with { WarmStart = new(cold) });
        var fromValues = problem.Solve(options with { WarmStart = new(cold.Values) });
        var next = problem.WithLambda(0.45);

        Assert.Equal(0, again.Iterations);
        Reference.AssertCertified(problem, again, 1e-7);
        Reference.AssertCertified(problem, fromValues, 1e-7);
        Assert.Equal(next.Solve().Objective, next.Solve(options with { WarmStart = new(cold) }).Objective, 1e-4);
    }

    private sealed class Parabola(double offset, bool proven) : IVertexLoss
    {
        public string Name => "parabola";

        public int Width(int columns) => columns;

        public double Value(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, ReadOnlySpan<double> x) =>
            offset + (weights[0] / 2 * (Math.Pow(x[0] - rows[0], 2) + Math.Pow(x[1] - rows[1], 2)));

        public void Prox(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, double curvature, Span<double> x)
        {
            for (int k = 0; k < x.Length; k++)
                x[k] = ((weights[0] * rows[k]) + (curvature * x[k])) / (weights[0] + curvature);
        }

        public double? Conjugate(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, ReadOnlySpan<double> slope) => proven
            ? (slope[0] * rows[0]) + (slope[1] * rows[1]) + (((slope[0] * slope[0]) + (slope[1] * slope[1])) / 2 / weights[0]) - offset
            : null;
    }
}
