namespace DistributedGfl.Tests;

public class GraphTests
{
    [Fact]
    public void EdgesAreSortedAndRepeatsAndLoopsDropped()
    {
        var graph = Graph.FromEdges(4, [3, 1, 2, 0, 0], [0, 0, 2, 1, 2], [5, 2, 9, 2, 1]);

        Assert.Equal([new(0, 1, 2), new(0, 2, 1), new(0, 3, 5)], graph.Edges);
        Assert.Equal((1, 1), (graph.SelfLoops, graph.Repeats));
    }

    [Theory]
    [InlineData(DuplicateEdges.Sum, 9)]
    [InlineData(DuplicateEdges.Mean, 3)]
    [InlineData(DuplicateEdges.Max, 6)]
    public void DifferentWeightsAreMergedAsAsked(DuplicateEdges duplicates, double weight) =>
        Assert.Equal([new(0, 1, weight)], Graph.FromEdges(2, [0, 1, 0], [1, 0, 1], [1, 6, 2], duplicates).Edges);

    [Theory]
    [InlineData(1)]
    [InlineData(2.5)]
    public void ListingsThatAgreeCountOnceEvenUnderASum(double weight) =>
        Assert.Equal([new(0, 1, weight)], Graph.FromEdges(2, [0, 1], [1, 0], [weight, weight], DuplicateEdges.Sum).Edges);

    [Fact]
    public void DifferentWeightsAreRefusedByDefault() =>
        Assert.Contains("Edges 0 and 2", Assert.ThrowsAny<ArgumentException>(
            () => Graph.FromEdges(3, [0, 1, 1], [1, 2, 0], [1, 1, 2])).Message);

    [Theory]
    [InlineData(2, 1.0, "vertex 2")]
    [InlineData(-1, 1.0, "vertex -1")]
    [InlineData(1, -3.0, "weight -3")]
    [InlineData(1, double.NaN, "weight NaN")]
    public void BadEdgesAreNamed(int target, double weight, string cause) =>
        Assert.Contains(cause, Assert.Throws<ArgumentException>(() => Graph.FromEdges(2, [0], [target], [weight])).Message);

    [Fact]
    public void GridRunsAlongTheLastAxisFirst() =>
        Assert.Equal(
            [(0, 1), (0, 3), (1, 2), (1, 4), (2, 5), (3, 4), (4, 5)],
            Graph.Grid(2, 3).Edges.Select(edge => (edge.Source, edge.Target)));
}
