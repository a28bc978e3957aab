using DistributedGfl.Generating;
using DistributedGfl.Losses;

namespace DistributedGfl.Tests.Models;

public class PathTests
{
    /// <summary>On 0, 0, 4, 4 each pair moves by lambda / 2 until they meet at lambda 4.</summary>
    [Fact]
    public void TheCriteriaAreThoseWorkedByHand()
    {
        var path = Follow(
            new Problem(Graph.Chain(4), [0, 0, 4, 4], 0), new() { Lambdas = [1, 5], Noise = 0.5, Folds = 0, Criterion = Criterion.Bic });

        var (fused, split) = (path.Steps[0], path.Steps[1]);
        Assert.Equal((5, 1, 1, 8), (fused.Lambda, fused.Regions, fused.DegreesOfFreedom, fused.Loss));
        Assert.Equal((1, 2, 2, 0.5), (split.Lambda, split.Regions, split.DegreesOfFreedom, split.Loss));
        Solving.AssertClose(
            [8, 4 + (2 * Math.Log(4)), 4 + (4 * Math.Log(4)), 0.5], new[] { split.Aic, split.Bic, split.ExtendedBic, split.Gcv }, 1e-12);
        Assert.Same(split, path.Best);
        Assert.Equal([0.5, 0.5, 3.5, 3.5], path.Solution.Values.ToArray());
    }

    [Theory]
    [InlineData("squared", 1, 1.001)]
    [InlineData("poisson", 1, 1.001)]
    [InlineData("absolute", 1, 1.25)]
    [InlineData("squared", 2, 1.25)]
    [InlineData("regression", 2, 1.25)]
    public void APathStartsWhereEverythingFusesAndAgreesWithColdSolves(string loss, int columns, double within)
    {
        var random = new Random(1);
        var data = new Observations([.. Shapes.Signal(100, columns, random).Select(y => y + 1)], columns);
        var problem = new Problem(
            Shapes.Named("grid", 100, random, Shapes.Orders(1, random)), data, 0, new Model { Loss = Loss.Named(loss, 0.1) });

        var path = Follow(problem, new() { Count = 6, Folds = 0 }, new() { Partitions = 2 });

        Assert.Equal((6, 1), (path.Steps.Count, path.Steps[0].Regions));
        Assert.NotEqual(1, problem.WithLambda(path.Steps[0].Lambda / within).Solve().RegionCount);
        Assert.InRange(path.Steps[^1].Regions, 50, 100);
        Assert.All(path.Steps, step =>
            Assert.InRange(step.Objective / problem.WithLambda(step.Lambda).Solve(tolerance: 1e-7).Objective, 1 - 2e-7, 1 + 2e-6));
    }

    [Fact]
    public void APathStartsAtTheLambdaThatFillsTheOnlyBridge()
    {
        // Two grids, whose levels interleave, hang on one light edge. It must carry all that the first has above the mean.
        const int Cells = 1600;
        var random = new Random(2);
        var pairs = Graph.Grid(40, 40).Edges.SelectMany(edge => new[] { edge, new Edge(edge.Source + Cells, edge.Target + Cells, 1) })
            .Append(new Edge(7, Cells + 7, 0.01)).ToList();
        var graph = Graph.FromEdges(
            2 * Cells,
            [.. pairs.Select(edge => edge.Source)],
            [.. pairs.Select(edge => edge.Target)],
            [.. pairs.Select(edge => edge.Weight)]);
        double[] y = [.. Shapes.Signal(Cells, 1, random), .. Shapes.Signal(Cells, 1, random).Select(value => value + 0.1)];

        var top = Follow(new Problem(graph, y, 0), new() { Count = 2, Folds = 0 }).Steps[0];

        Assert.Equal(1, top.Regions);
        Assert.InRange(top.Lambda * 0.01 / Math.Abs(y[..Cells].Sum() - (y.Sum() / 2)), 1, 1.0001);
    }

    [Theory]
    [InlineData("squared", EdgeNorm.L2, 0)]
    [InlineData("squared", EdgeNorm.L2, 0.3)]
    [InlineData("squared", EdgeNorm.L1, 0.3)]
    [InlineData("regression", EdgeNorm.L2, 0)]
    public void DegreesOfFreedomAreTheSumOfTheFitsDerivatives(string loss, EdgeNorm norm, double sparsity)
    {
        const double Nudge = 1e-3;
        double[] cells = Shapes.Signal(16, 2, new Random(4));
        var model = new Model { Loss = Loss.Named(loss, 0.1), Norm = norm, Sparsity = sparsity };
        double sum = Enumerable.Range(0, 32).Where(i => loss == "squared" || i % 2 == 0)
            .Sum(i => (Fitted(i, Nudge) - Fitted(i, -Nudge)) / (2 * Nudge));

        Assert.InRange(Follow(With(cells), new() { Lambdas = [0.2], Folds = 0 }).Best.DegreesOfFreedom / sum, 0.95, 1.05);

        Problem With(double[] data) => new(Graph.Grid(4, 4), new Observations(data, 2), 0.2, model);

        double Fitted(int i, double nudge)
        {
            var fit = With([.. cells.Select((cell, j) => j == i ? cell + nudge : cell)]).Solve(tolerance: 1e-12).Values.Span;
            return loss == "squared" ? fit[i] : (fit[i] * cells[i + 1]) + fit[i + 1];
        }
    }

    /// <summary>At lambda 0 a vertex's fit is the mean of its other rows.</summary>
    [Fact]
    public void HeldOutLossIsThatOfRowsTheFitHasNotSeen()
    {
        var data = new Observations([1, 2, 6, 0, 0, 3], 1, [0, 0, 0, 1, 1, 1]);

        var step = Follow(new Problem(Graph.Chain(2), data, 0), new() { Lambdas = [0], Folds = 3 }).Best;

        Assert.Equal((9 + 2.25 + 20.25 + 2.25 + 2.25 + 9) / 12, step.HeldOutLoss, 1e-12);
    }

    [Theory]
    [InlineData("grid", 1)]
    [InlineData("knn", 1)]
    [InlineData("power law", 1)]
    [InlineData("chain", 1)]
    [InlineData("grid", 3)]
    public void TheChosenLambdaIsWithin15PercentOfTheBest(string kind, int width)
    {
        foreach (var (seed, noise) in Enumerable.Range(1, width == 1 ? 3 : 1)
            .SelectMany(seed => new[] { (seed, 0.05), (seed, 0.2), (seed, 0.5) }))
        {
            SyntheticGraph graph = kind switch
            {
                "grid" => new SyntheticGrid(width == 1 ? [70, 70] : [40, 40], 12, seed),
                "knn" => new NearestNeighbourGraph(4000, patches: 12, seed: seed),
                "chain" => new SyntheticGrid([5000], 30, seed),
                _ => new PowerLawGraph(3000, seed: seed),
            };
            var patches = new SyntheticProblem(graph, width, noise, seed);
            double[] truth = patches.ToArrays().Truth;

            var path = Follow(patches.ToProblem(0), PathOptions.Search with { KeepSolutions = true });

            double excess = Error(path.Solution) / path.Steps.Min(step => Error(step.Solution!));
            Assert.True(excess <= 1.15, $"With seed {seed} and noise {noise} the error is {excess} times the least.");
            Assert.InRange(Error(path.Solution) / truth.Length / (noise * noise), 0, 0.6);

            double Error(Solution fit) => fit.Values.ToArray().Zip(truth, (x, t) => (x - t) * (x - t)).Sum();
        }
    }

    [Theory]
    [InlineData("squared", 1e6)]
    [InlineData("absolute", 1)]
    public void TheChoiceDoesNotDependOnUnits(string loss, double growth)
    {
        double[] values = new SyntheticProblem(new SyntheticGrid([20, 20])).ToArrays().Observed;
        var model = new Model { Loss = Loss.Named(loss, 0) };

        var plain = Follow(new Problem(Graph.Grid(20, 20), new Observations(values, 1), 0, model), PathOptions.Search);
        var scaled = Follow(
            new Problem(Graph.Grid(20, 20), new Observations([.. values.Select(y => (1e6 * y) - 3e8)], 1), 0, model), PathOptions.Search);

        Assert.Equal(1, scaled.Best.Lambda / plain.Best.Lambda / growth, 1e-6);
        Assert.InRange(plain.Noise, 0.17, 0.23);
        Assert.Equal(SolveStatus.Optimal, scaled.Solution.Status);
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(3, 3)]
    [InlineData(6, 6)]
    [InlineData(50, 6)]
    public void ANumberOfRegionsIsMetAsNearlyAsItCanBe(int wanted, int found)
    {
        var complete = Shapes.Of(6, Enumerable.Range(0, 36).Select(pair => (pair / 6, pair % 6)));

        var path = Follow(new Problem(complete, [0, 0, 0.1, 0.1, 9, 0, 9, 0.3, 0, 5, 0.4, 5], 0), new() { Regions = wanted });

        Assert.Equal(found, path.Solution.RegionCount);
        if (wanted == 3)
            Assert.Equal([0, 0, 1, 1, 2, 2], path.Solution.Regions.ToArray());
    }

    [Fact]
    public void TheRightGraphAndSomeSparsityWinWhereMostOfTheSignalIsZero()
    {
        var random = new Random(5);
        double[] values = [.. Enumerable.Range(0, 400).Select(v => (v / 20 == 7 ? 3 : 0) + random.NextDouble() - 0.5)];
        var options = new PathOptions
        {
            Count = 8,
            Sparsities = [0, 0.1, 3],
            OtherGraphs = [Graph.Chain(400)],
            Criterion = Criterion.Bic,
            Folds = 0,
        };

        var path = Follow(new Problem(Shapes.Named("shuffled chain", 400, random), values, 0), options);

        Assert.Equal((48, 1, 0.1), (path.Steps.Count, path.Best.Graph, path.Best.Sparsity));
        Assert.Equal(path.Best.Objective, path.Solution.Objective);
    }

    [Fact]
    public void ACancelledPathEndsWithItsBestStepSoFar()
    {
        using var stop = new CancellationTokenSource();

        var path = PathSolver.Solve(
            Shapes.Problem("grid", 100, 1, 0, 1), new() { Lambdas = [3, 2, 1] }, null, new Reports(stop.Cancel), stop.Token);

        Assert.Equal((1, 3, SolveStatus.Cancelled), (path.Steps.Count, path.Solution.Lambda, path.Solution.Status));
    }

    [Fact]
    public void DegenerateDataStillGetsAFit()
    {
        Problem[] problems =
        [
            new(Graph.Chain(1), [3], 0),
            new(Graph.Chain(5), [3, 3, 3, 3, 3], 0),
            new(Graph.FromEdges(2, [], []), [3, 4], 0),
            new(Graph.Chain(3), [3, double.NaN, double.NaN], 0),
            new(Graph.Chain(2), new Observations([3, 3], 1), 0, new Model { Loss = new CountLoss(bounded: false) }),
        ];
        foreach (var (problem, options) in problems.SelectMany(problem =>
            new[] { (problem, PathOptions.Search), (problem, new PathOptions { Count = 3 }) }))
        {
            var solution = Follow(problem, options).Solution;
            Assert.Equal((SolveStatus.Optimal, 3), (solution.Status, solution.Values.Span[0]));
        }
    }

    private static SolutionPath Follow(Problem problem, PathOptions path, SolverOptions? options = null) =>
        PathSolver.Solve(problem, path, options, null, TestContext.Current.CancellationToken);

    private sealed class Reports(Action heard) : IProgress<PathStep>
    {
        public void Report(PathStep value) => heard();
    }
}
