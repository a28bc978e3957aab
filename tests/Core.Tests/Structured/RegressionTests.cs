using DistributedGfl.Structured;
using static DistributedGfl.Tests.Trial;

namespace DistributedGfl.Tests;

public sealed class RegressionTests
{
    [Theory]
    [InlineData(RegressionMethod.Auto)]
    [InlineData(RegressionMethod.Alin)]
    public void AnOrthogonalLassoSoftThresholds(RegressionMethod method)
    {
        // X'X = 4 I and X'y = (10, -2, 0): the coefficients are (10 - 3, 0, 0) / 4.
        var design = LinearOperator.Dense(4, 3, [1, 1, 1, 1, -1, 1, 1, 1, -1, 1, -1, -1]);
        var solution = new Regression(design, [2, 3, 2, 3], Penalty.Lasso) { Method = method }.Fit(3);
        Solving.AssertClose([1.75, 0, 0], solution.Values, 1e-4);
        Assert.Equal(6.875, solution.Objective, 1e-7);
    }

    [Fact]
    public void AGroupShrinksAlongItself()
    {
        var solution = new Regression(Identity(3), [3, 4, 0.5], Penalty.FromMatrix(Identity(3), [7, 7, 2])).Fit(1);
        Solving.AssertClose([2.4, 3.2, 0], solution.Values, 1e-3);
    }

    [Theory]
    [InlineData(60, "grid", 2, 0, 0)]
    [InlineData(15, "broken chain", 0.5, 0, 0)]
    [InlineData(15, "random", 0.3, 0.2, 0)]
    [InlineData(20, "chain", 1, 1e-9, 0)]
    [InlineData(50, "grid", 1, 0.1, 4)]
    [InlineData(50, "chain", 1e6, 0, 0)]
    [InlineData(50, "chain", 0, 0, 2)]
    public void AGraphAndItsMatrixHaveOneOptimum(int rows, string shape, double lambda, double sparsity, double orders)
    {
        var random = new Random(rows);
        var graph = Shapes.Named(shape, 36, random, Shapes.Orders(1, random));
        var (entries, response) = Data(rows, 36, orders);
        var design = LinearOperator.Dense(rows, 36, entries);
        var onGraph = new Regression(design, response, Penalty.Fused(graph)) { Sparsity = sparsity }.Fit(lambda);
        AssertSameOptimum(
            onGraph,
            new Regression(design, response, Penalty.FromMatrix(SparseMatrix.Differences(graph, weighted: true))) { Sparsity = sparsity }
                .Fit(lambda));
        double[] b = onGraph.Values.ToArray();
        double loss = response.Select((y, i) => Math.Pow(y - b.Select((own, j) => own * entries[(i * 36) + j]).Sum(), 2) / 2).Sum();
        Assert.Equal(
            loss + (lambda * graph.Edges.Sum(edge => edge.Weight * Math.Abs(b[edge.Source] - b[edge.Target])))
                + (sparsity * b.Sum(Math.Abs)),
            onGraph.Objective,
            1e-9 * onGraph.Objective);
    }

    [Fact]
    public void DenseSparseAndMatrixFreeDesignsAgree()
    {
        var (entries, response) = Data(21, 43);
        var dense = new Regression(LinearOperator.Dense(21, 43, entries), response, Penalty.Fused(Graph.Chain(43))).Fit(0.7);
        var sparse = LinearOperator.Sparse(21, 43, entries.Select((value, at) => (at / 43, at % 43, value)));
        AssertSameOptimum(dense, new Regression(sparse, response, Penalty.Fused(Graph.Chain(43))).Fit(0.7));
        AssertSameOptimum(
            dense, new Regression(LinearOperator.FromProducts(21, 43, Forward, Back), response, Penalty.Fused(Graph.Chain(43))).Fit(0.7));
        Assert.Throws<ArgumentException>(() => LinearOperator.FromProducts(21, 43, Forward, (y, result) => y.CopyTo(result)));

        void Forward(ReadOnlySpan<double> x, Span<double> result)
        {
            for (int at = 0; at < entries.Length; at++)
                result[at / 43] += entries[at] * x[at % 43];
        }

        void Back(ReadOnlySpan<double> y, Span<double> result)
        {
            for (int at = 0; at < entries.Length; at++)
                result[at % 43] += entries[at] * y[at / 43];
        }
    }

    [Fact]
    public void ATallDesignIsSplitByRows()
    {
        var (entries, response) = Data(17_001, 6);
        var sparse = LinearOperator.Sparse(17_001, 6, entries.Select((value, at) => (at / 6, at % 6, value)));
        AssertSameOptimum(
            new Regression(sparse, response, Penalty.Lasso).Fit(50),
            new Regression(LinearOperator.Dense(17_001, 6, entries), response, Penalty.Lasso).Fit(50));
    }

    [Fact]
    public void AnInterceptIsAColumnOfOnesWithNoEdge()
    {
        var (entries, response) = Data(30, 12);
        (entries, response) = ([.. entries.Select(x => x + 5)], [.. response.Select(y => y + 100)]);
        var fit = new Regression(LinearOperator.Dense(30, 12, entries), response, Penalty.Fused(Graph.Chain(12))) { Intercept = true }
            .Solve(2, Tight, null, Token);
        var withOnes = LinearOperator.Dense(30, 13, [.. entries.Chunk(12).SelectMany(row => row.Append(1))]);
        var expected = new Regression(withOnes, response, Penalty.Fused(Shapes.Of(13, Enumerable.Range(0, 11).Select(j => (j, j + 1)))))
            .Fit(2);
        AssertSameOptimum(expected, fit.Solution);
        Assert.Equal(expected.Values.Span[12], fit.Intercept, 1e-2);
    }

    [Fact]
    public void SharesThatSumToOneAndAnEmptyColumnAreNoTrouble()
    {
        double[] shares = [.. Numbers(240, 4).Chunk(8).SelectMany(row => row.Select(x => x * x / row.Sum(own => own * own)).Append(0))];
        var solution =
            new Regression(LinearOperator.Dense(30, 9, shares), Numbers(30, 5), Penalty.Fused(Graph.Chain(9))) { Intercept = true }
                .Fit(0.1);
        Assert.Equal(SolveStatus.Optimal, solution.Status);
    }

    [Theory]
    [InlineData(1e-12, 1e-20)]
    [InlineData(1e15, 1e9)]
    public void ScalesWithItsUnits(double ofDesign, double ofResponse)
    {
        var (entries, response) = Data(20, 30);
        foreach (var penalty in new[] { Penalty.Lasso, Penalty.Fused(Graph.Chain(30)), Penalty.Fused(Graph.Chain(30), order: 2) })
        {
            var plain = new Regression(LinearOperator.Dense(20, 30, entries), response, penalty).Fit(1);
            var design = LinearOperator.Dense(20, 30, [.. entries.Select(x => x * ofDesign)]);
            var scaled = new Regression(design, [.. response.Select(y => y * ofResponse)], penalty).Fit(ofDesign * ofResponse);
            Assert.Equal(SolveStatus.Optimal, scaled.Status);
            Assert.Equal(plain.Objective, scaled.Objective / (ofResponse * ofResponse), 2e-8 * plain.Objective);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheObjectiveNeverRises(bool byBlockAscent)
    {
        var (entries, response) = Data(20, 60);
        var design = LinearOperator.Dense(20, 60, entries);
        using var loop = new GapLoop(null, 0, null, Token);
        var onGraph = new RegressionRun(new Regression(design, response, Penalty.Fused(Graph.Chain(60))), null, loop).OnGraph(0.2);
        var problem = byBlockAscent
            ? PenaltyRows.Of(Differences.Of(Graph.Chain(60), 0), row => row, 0.2, 0).Join(design, response, loop)
            : onGraph;
        var method = new AlternatingLinearization(
            problem, byBlockAscent ? new BlockAscent(problem) : new GraphProximal(problem), new double[60], 150);
        List<double> objectives = [];
        while (method.Step())
            objectives.Add(onGraph.Objective(method.Centre.Point));
        Assert.All(objectives.Zip(objectives.Skip(1)), pair => Assert.InRange(pair.Second, 0, pair.First * (1 + 1e-14)));
        Assert.Contains(objectives.Zip(objectives.Skip(1)), pair => pair.Second < pair.First / 1.1);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void EveryBoundOnTheWayIsBelowTheOptimum(int order)
    {
        var (entries, response) = Data(20, 60);
        var regression = new Regression(LinearOperator.Dense(20, 60, entries), response, Penalty.Fused(Graph.Chain(60), order));
        double optimum = regression.Fit(0.2).Objective;
        foreach (int limit in new[] { 1, 3, 10 })
        {
            var early = regression.Solve(0.2, new SolverOptions { MaxIterations = limit }, null, Token).Solution;
            Assert.Equal((SolveStatus.IterationLimit, limit), (early.Status, early.Iterations));
            Assert.InRange(optimum, early.Bound, early.Objective);
        }

        Assert.Equal(SolveStatus.Cancelled, regression.Solve(0.2, null, null, new CancellationToken(true)).Solution.Status);
    }

    [Fact]
    public void CrossValidationScoresAreThoseOfSeparateFits()
    {
        var (entries, response) = Data(12, 5);
        var fit = new Regression(LinearOperator.Dense(12, 5, entries), response, Penalty.Lasso) { Intercept = true }
            .CrossValidate(12, [0.05, 30, 1], Tight, null, Token);
        Assert.Equal([30, 1, 0.05], fit.Scores.Select(score => score.Lambda));
        Assert.Equal(fit.Scores.MinBy(score => score.Error)?.Lambda, fit.Solution.Lambda);
        double error = Enumerable.Range(0, 12).Average(held =>
        {
            var others = LinearOperator.Dense(11, 5, [.. entries.Where((_, at) => at / 5 != held)]);
            var own = new Regression(others, [.. response.Where((_, row) => row != held)], Penalty.Lasso) { Intercept = true }
                .Solve(1, Tight, null, Token);
            return Math.Pow(response[held] - own.Intercept - Vectors.Dot(own.Solution.Values.Span, entries.AsSpan(held * 5)), 2);
        });
        Assert.Equal(error, fit.Scores[1].Error, 1e-3 * error);
    }

    [Fact]
    public void CrossValidationRecoversSteps()
    {
        var (entries, response) = Data(40, 60);
        var fit = new Regression(LinearOperator.Dense(40, 60, entries), response, Penalty.Fused(Graph.Chain(60)))
            .CrossValidate(4, null, null, null, Token);
        Solving.AssertClose(Enumerable.Range(0, 60).Select(j => (double)(j * 3 / 60)), fit.Solution.Values, 0.25);
    }

    /// <summary>
    /// Coefficients of 0, 1 and 2 in thirds, and noise of 0.3. The columns' sizes spread over so many orders of magnitude.
    /// </summary>
    private static (double[] Entries, double[] Response) Data(int rows, int columns, double orders = 0)
    {
        double[] entries = Numbers(rows * columns, 1), noise = Numbers(rows, 2);
        double[] response =
            [.. entries.Chunk(columns).Zip(noise, (row, own) => row.Select((x, j) => x * (j * 3 / columns)).Sum() + (0.3 * own))];
        return ([.. entries.Select((x, at) => x * Math.Pow(10, orders * ((at % columns * 7 % 10 / 9.0) - 0.5)))], response);
    }
}
