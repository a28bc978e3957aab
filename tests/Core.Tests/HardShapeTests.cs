namespace DistributedGfl.Tests;

public class HardShapeTests
{
    [Theory]
    [InlineData("star", 20_000, 0.1, 1)]
    [InlineData("wheel", 20_000, 0.1, 1)]
    [InlineData("ladder", 20_000, 30, 1)]
    [InlineData("dense", 600, 0.004, 1)]
    [InlineData("forest", 20_000, 2, 1)]
    [InlineData("shuffled chain", 20_000, 5, 1)]
    [InlineData("grid", 10_000, 3, 1)]
    [InlineData("grid", 10_000, 1, 12)]
    [InlineData("random", 5_000, 1, 12)]
    [InlineData("chain", 50_000, 1, 12)]
    [InlineData("forest", 20_000, 1, 12)]
    [InlineData("ladder", 5_000, 100, 12)]
    public void HardShapesAreCertifiedToTwelveDigits(string shape, int count, double lambda, double orders)
    {
        var problem = Shapes.Problem(shape, count, 1, lambda, 1, orders);

        Solution whole = problem.Solve(tolerance: 1e-12), split = problem.Solve(blocks: 3, tolerance: 1e-9);

        Reference.AssertCertified(problem, whole, 1e-12);
        Reference.AssertCertified(problem, split, 1e-9);
        Assert.InRange(whole.Objective, split.Bound, split.Objective * (1 + 1e-12));
    }

    [Theory]
    [InlineData("chain", 1)]
    [InlineData("chain", 4)]
    [InlineData("ladder", 1)]
    [InlineData("ladder", 4)]
    [InlineData("grid", 1)]
    [InlineData("grid", 4)]
    [InlineData("star", 2)]
    public void AHugeLambdaGivesTheMeanAndATinyOneTheData(string shape, int blocks)
    {
        Problem huge = Shapes.Problem(shape, 20_000, 1, 1e12, 2), tiny = Shapes.Problem(shape, 20_000, 1, 1e-30, 2);
        double mean = huge.Observations.Zip(huge.VertexWeights!, (y, a) => a * y).Sum() / huge.VertexWeights!.Sum();

        Solution fused = huge.Solve(blocks: blocks), apart = tiny.Solve(blocks: blocks);

        Reference.AssertCertified(huge, fused, 1e-10);
        Assert.Equal(1, fused.RegionCount);
        Assert.Equal(mean, fused.Values.Span[0], 1e-12);
        Reference.AssertCertified(tiny, apart, 1e-10);
        Solving.AssertClose(tiny.Observations, apart.Values, 1e-15);
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("grid")]
    public void RegionsTooLargeToMoveAreBalancedWhereTheyLie(string shape)
    {
        // Two halves at 0 and 1, which a cut of so many edges pulls together. Each lies in four blocks.
        const int Side = 450, Half = Side * Side / 2;
        var (graph, cut) = shape == "chain" ? (Graph.Chain(2 * Half), 1) : (Graph.Grid(Side, Side), Side);
        var problem = new Problem(graph, [.. Enumerable.Range(0, 2 * Half).Select(v => v < Half ? 0.0 : 1)], 0.02 * Half / cut);

        var solution = problem.Solve(blocks: 8, tolerance: 1e-8);

        Assert.Equal((SolveStatus.Optimal, 2), (solution.Status, solution.RegionCount));
        Solving.AssertClose(problem.Observations.Select(y => Math.Clamp(y, 0.02, 0.98)), solution.Values, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void APeakOnASeamIsCutFlat(int blocks)
    {
        // On the tent y = -|v - 32768|, a top of 2k + 1 vertices at level -t sheds (2k + 1) t - k (k + 1) = 2 lambda.
        const int Peak = 1 << 15, K = 500;
        double[] tent = [.. Enumerable.Range(0, 2 * Peak).Select(v => (double)-Math.Abs(v - Peak))];
        double lambda = ((((2 * K) + 1) * (K + 0.5)) - (K * (K + 1.0))) / 2;

        var solution = new Problem(Graph.Chain(tent.Length), tent, lambda).Solve(blocks: blocks, tolerance: 1e-12);

        Assert.Equal((SolveStatus.Optimal, 0), (solution.Status, solution.Iterations));
        Solving.AssertClose(
            tent[(Peak - 2000)..(Peak + 2000)].Select(y => Math.Min(y, -K - 0.5)),
            solution.Values[(Peak - 2000)..(Peak + 2000)], 1e-9);
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("broken chain")]
    [InlineData("shuffled chain")]
    [InlineData("forest")]
    [InlineData("star")]
    public void ChainsAndForestsNeedNeitherIterationNorRepair(string shape)
    {
        List<SolveProgress> checks = [];
        var problem = Shapes.Problem(shape, 70_000, 1, 1.5, 3);

        Reference.AssertCertified(problem, problem.Solve(new SolverOptions { Tolerance = 1e-12 }, checks.Add), 1e-12);

        Assert.Equal(0, Assert.Single(checks).Iteration);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheDualsOfAWholeChainMeetTheConditionsOfAnOptimum(bool weighted)
    {
        var random = new Random(6);
        var graph = Shapes.Named("chain", 40_000, random, () => weighted ? random.Next(4) : 1);
        double[] y = [.. Shapes.Signal(40_000, 1, random).Select(value => Math.Round(4 * value))];
        var problem = new Problem(graph, y, 3);

        var solution = problem.Solve(new SolverOptions { KeepDuals = true });

        // What a vertex sheds flows on, and an edge is full downhill wherever the level changes.
        Reference.AssertCertified(problem, solution, 1e-12);
        double[] x = solution.Values.ToArray(), flow = [0, .. solution.Duals.Span, 0];
        Solving.AssertClose(y.Select((value, v) => value + flow[v] - flow[v + 1]), x, 1e-10);
        Assert.DoesNotContain(graph.Edges, edge => Math.Abs(flow[edge.Target]) > 3 * edge.Weight
            || (x[edge.Source] - x[edge.Target] is var drop && Math.Abs(drop) > 1e-12
                && flow[edge.Target] != Math.Sign(drop) * 3 * edge.Weight));
    }

    [Fact]
    public void ALambdaThatLeavesEveryEdgeNearlyEmptyIsFinishedAfterTheWarmStart()
    {
        var problem = Shapes.Problem("ladder", 20_000, 1, 1e6, 2);

        var solution = problem.Solve();

        Reference.AssertCertified(problem, solution, 1e-10);
        Assert.Equal((1, 100), (solution.RegionCount, solution.Iterations));
    }

    [Fact]
    public void AnIterationThatGainsNothingIsFinishedAndNotGivenUp()
    {
        // Vertices that weigh next to nothing part the heavy ones, and a slope draws flow through all of them.
        var random = new Random(1);
        var graph = Shapes.Named("ladder", 40_000, random, Shapes.Orders(4, random));
        var mass = Shapes.Orders(12, random);
        var vertices = Enumerable.Range(0, 40_000);
        var problem = new Problem(graph, [.. vertices.Select(v => 0.01 * v)], 0.1, [.. vertices.Select(_ => mass())]);

        Reference.AssertCertified(problem, problem.Solve(), 1e-10);
    }

    [Theory]
    [InlineData(1, SolveMethod.Auto, 800)]
    [InlineData(1, SolveMethod.Matching, 12_800)]
    [InlineData(2, SolveMethod.Auto, 12_800)]
    public void LightVerticesDoNotHoldUpTheFlow(int width, SolveMethod method, int iterations)
    {
        var random = new Random(7);
        var mass = Shapes.Orders(6, random);
        double[] masses = [.. Enumerable.Range(0, 4096).Select(_ => mass())];
        var problem = new Problem(Graph.Grid(64, 64), Shapes.Signal(4096, width, random), 30, masses);

        Reference.AssertCertified(problem, problem.Solve(new SolverOptions { Method = method, MaxIterations = iterations }), 1e-6);
    }

    [Fact]
    public void AChainOnWhichATautStringCrawlsIsStillSolvedDirectly()
    {
        // Along a gentle slope each vertex is a run of its own, which only a long look ahead can tell. The two ends, of k vertices
        // each, go flat where k (k - 1) / 2 <= lambda.
        double[] slope = [.. Enumerable.Range(0, 9000).Select(v => (double)v)];
        List<SolveProgress> checks = [];

        var solution = new Problem(Graph.Chain(9000), slope, 1000 * 999 / 2).Solve(new SolverOptions { Tolerance = 1e-12 }, checks.Add);

        Assert.Single(checks);
        Solving.AssertClose(slope.Select(y => Math.Clamp(y, 999, 8000)), solution.Values, 1e-8);
    }

    [Theory]
    [InlineData("wheel", 1)]
    [InlineData("grid", 1)]
    [InlineData("local", 3)]
    public void VectorsWithUnevenWeightsAreCertified(string shape, int blocks)
    {
        var problem = Shapes.Problem(shape, 2_500, 3, 0.5, 4, orders: 4);

        Reference.AssertCertified(problem, problem.Solve(blocks: blocks, tolerance: 1e-7), 1e-7);
    }

    [Fact]
    public void AThreeDimensionalGridAgreesWithTheReference()
    {
        var grid = Graph.Grid(7, 9, 11);
        double[] values = Shapes.Signal(grid.VertexCount, 1, new Random(5));
        var problem = new Problem(grid, values, 0.1);

        Solving.AssertClose(Reference.Fit(problem), problem.Solve().Values, 1e-9);
    }
}
