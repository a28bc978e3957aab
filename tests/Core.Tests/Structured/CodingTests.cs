using DistributedGfl.Structured;
using static DistributedGfl.Tests.Trial;

namespace DistributedGfl.Tests;

public sealed class CodingTests
{
    [Fact]
    public void WithTheIdentityEachChannelIsAFusedLasso()
    {
        double[] signals = Shapes.Signal(200, 2, new Random(1));
        var expected = new Problem(Graph.Chain(200), new Observations(signals, 2), 0.8, new Model { Norm = EdgeNorm.L1, Sparsity = 0.3 })
            .Solve();
        var solution = new SparseCoding([1, 0, 0, 1], signals, 2) { Sparsity = 0.3 }.Solve(0.8, Tight, null, Token);
        AssertSameOptimum(expected, solution);
        Assert.Equal(expected.Values.Span.Count(0), solution.Values.Span.Count(0));
        Assert.Equal(expected.RegionCount, solution.RegionCount);
    }

    [Theory]
    [InlineData("chain", 9, 5, 0.4, 0.1)]
    [InlineData("chain", 9, 5, 0.4, 0)]
    [InlineData("chain", 9, 5, 0, 0.2)]
    [InlineData("chain", 3, 6, 100, 0)]
    [InlineData("chain", 5, 3, 0.5, 100)]
    [InlineData("grid", 6, 4, 0.2, 0.05)]
    [InlineData("broken chain", 1, 2, 0.3, 0)]
    [InlineData("random", 11, 4, 0.1, 0)]
    public void ItIsARegressionOnAGraphForEachAtom(string shape, int atoms, int channels, double lambda, double sparsity)
    {
        const int Times = 25;
        var random = new Random(atoms);
        var graph = Shapes.Named(shape, Times, random, Shapes.Orders(1, random));
        double[] dictionary = Numbers(atoms * channels, 1), signals = Shapes.Signal(Times, channels, random);
        var design = LinearOperator.Sparse(Times * channels, Times * atoms, Enumerable.Range(0, Times).SelectMany(t =>
            dictionary.Select((value, at) => ((t * channels) + (at % channels), (t * atoms) + (at / channels), value))));
        var penalty = Penalty.FromMatrix(Differences.Widen(SparseMatrix.Differences(graph, weighted: true), atoms));
        AssertSameOptimum(
            new Regression(design, signals, penalty) { Sparsity = sparsity }.Fit(lambda),
            new SparseCoding(dictionary, signals, channels, graph) { Sparsity = sparsity }.Solve(lambda, Tight, null, Token));
    }

    [Fact]
    public void AGraphTooKnottedToFactoriseIsIterated()
    {
        var random = new Random(2);
        var graph = Shapes.Of(5000, Enumerable.Range(0, 40_000).Select(_ => (random.Next(5000), random.Next(5000))));
        Assert.Null(SparseCholesky.TryCreate(SparseMatrix.Differences(graph, weighted: false), [0, 0], Token));
        using var loop = new GapLoop(null, 0, null, Token);
        var sylvester = new Sylvester([1, 0, 0, 1], 2, graph, loop);
        sylvester.Factor(0.5, 1);
        double[] expected = Numbers(10_000, 1), side = [.. expected.Select(x => 1.5 * x)], solved = [];
        foreach (var (s, t) in graph.Edges.SelectMany(edge =>
            new[] { (2 * edge.Source, 2 * edge.Target), ((2 * edge.Source) + 1, (2 * edge.Target) + 1) }))
            (side[s], side[t]) = (side[s] + expected[s] - expected[t], side[t] + expected[t] - expected[s]);
        for (int round = 0; round < 5; round++)
            sylvester.Solve(solved = [.. side]);
        Solving.AssertClose(expected, solved, 1e-6);
    }
}
