using DistributedGfl.Generating;
using DistributedGfl.Graphs;
using DistributedGfl.Partitioning;
using DistributedGfl.Threading;

namespace DistributedGfl.Tests.Partitioning;

public class PartitionerTests
{
    [Fact]
    public void ALongBandIsCutIntoRunsUnlessTheirLoadsDiffer()
    {
        // Each vertex is joined to the next two, so a seam cuts three edges. The second band has a third neighbour in its first half.
        const int Count = 9000;
        var pairs = Enumerable.Range(0, Count - 2).SelectMany(v => new[] { (v, v + 1), (v, v + 2) }).ToList();
        var uneven = Shapes.Of(Count, pairs.Concat(Enumerable.Range(0, Count / 2).Select(v => (v, v + 3))));

        Assert.Equal(Enumerable.Range(0, Count).Select(v => v / 3000), Partitioner.Assign(Shapes.Of(Count, pairs), 3));
        Assert.Null(Stretches.Assign(uneven, 3));
        Assert.Null(Stretches.Assign(Shapes.Named("random", Count, new Random(1)), 3));
    }

    private const double Limit = 1.05 + 1e-12;

    [Fact]
    public void QualityMatchesAHandCount() =>
        Assert.Equal(new PartitionQuality(1, 8 / 5.0, 3 / 2.0), PartitionQuality.Of(Graph.Chain(4), [0, 0, 0, 1], 2));

    [Theory]
    [InlineData(new[] { 1000 }, 7, 6)]
    [InlineData(new[] { 512, 512 }, 4, 1024)]
    [InlineData(new[] { 512, 512 }, 8, 2048)]
    [InlineData(new[] { 10, 900 }, 3, 20)]
    [InlineData(new[] { 900, 1 }, 3, 2)]
    [InlineData(new[] { 20, 20, 20 }, 8, 1200)]
    public void GridsAreCutByPlanes(int[] shape, int parts, int cut) => Assert.Equal(cut, Balanced(Graph.Grid(shape), parts).Cut);

    [Fact]
    public void AGridTooThinForBoxesIsStillBalanced()
    {
        Assert.Null(Boxes.Assign([11, 11, 11], 2));
        Assert.InRange(Balanced(Graph.Grid(11, 11, 11), 2).Cut, 121, 150);
    }

    [Theory]
    [InlineData(64, 4, 2 * 64)]
    [InlineData(300, 4, 2 * 300)]
    [InlineData(300, 16, 6 * 300)]
    public void AShuffledGridIsCutNearlyAsWellAsByPlanes(int side, int parts, int planes) =>
        Assert.InRange(Balanced(Shuffled(Graph.Grid(side, side)), parts).Cut, 1, 1.5 * planes);

    [Fact]
    public void EdgesMayPointBackwards()
    {
        using var team = Team.For(300 * 300, 1);
        var (edges, _) = Locality.Renumber(300 * 300, Shuffled(Graph.Grid(300, 300)).List, new(team));
        var graph = Graph.Renumbered(300 * 300, edges);

        Assert.Contains(graph.Edges, e => e.Source > e.Target);
        Assert.InRange(Balanced(graph, 16).Cut, 1, 1.5 * 6 * 300);
    }

    [Theory]
    [InlineData(10)]
    [InlineData(60)]
    public void ARingOfGridsIsCutAtItsBridges(int side)
    {
        var grid = Graph.Grid(side, side);
        int n = grid.VertexCount;
        var edges = Enumerable.Range(0, 8).SelectMany(copy =>
            grid.Edges.Select(e => (e.Source + (copy * n), e.Target + (copy * n))).Append(((copy * n) + n - 1, (copy + 1) % 8 * n)));

        Assert.Equal(8, Balanced(Shuffled(Of(8 * n, edges)), 8).Cut);
    }

    [Theory]
    [InlineData(3000, 5)]
    [InlineData(60_000, 8)]
    [InlineData(60_000, 100)]
    public void HubsAreBalancedAndCutLessThanByChance(int vertices, int parts)
    {
        var graph = Shuffled(new PowerLawGraph(vertices).ToGraph());

        Assert.InRange(Balanced(graph, parts).Cut, 1, 0.75 * graph.EdgeCount * (parts - 1) / parts);
    }

    [Fact]
    public void TheCommunitiesOfALargeNetworkAreFound()
    {
        var network = new PowerLawGraph(120_000, patches: 16);
        int planted = network.Edges().Count(e => network.PatchOf(e.Source) % 4 != network.PatchOf(e.Target) % 4);

        Assert.InRange(Balanced(Shuffled(network.ToGraph()), 4).Cut, 1, 1.5 * planted);
    }

    [Theory]
    [InlineData(1000, 0)]
    [InlineData(110_000, 0)]
    [InlineData(50_000, 49_999)]
    public void TheHubOfAStarGetsNoMoreLoadThanItMust(int vertices, int hub)
    {
        var star = Of(vertices, Enumerable.Range(0, vertices).Select(leaf => (hub, leaf)));
        Assert.InRange(Quality(star, 2).LoadBalance, 1, Limit);

        // Of a load of 3n - 2 the hub has n, which is more than an eighth, and each leaf has 2.
        int[] part = Partitioner.Assign(star, 8);
        Assert.Single(part, p => p == part[hub]);
        Assert.InRange(part.CountBy(p => p).Max(size => 2 * size.Value), 1, Limit * 3 * vertices / 8);
    }

    [Theory]
    [InlineData(1200, 1)]
    [InlineData(1200, 3)]
    [InlineData(60_000, 1)]
    [InlineData(60_000, 3)]
    [InlineData(60_000, 50)]
    public void SmallComponentsAreKeptWhole(int vertices, int size) =>
        Assert.Equal(0, Balanced(Shuffled(Of(vertices, Enumerable.Range(0, vertices).Select(v => (v, v - (v % size))))), 6).Cut);

    [Fact]
    public void DenseAndSparseHalvesAreSharedOut()
    {
        var dense = new NearestNeighbourGraph(20_000, neighbours: 12).Edges();
        Balanced(Of(40_000, dense.Concat(Enumerable.Range(20_000, 20_000).Select(v => (v - 1, v)))), 4);
    }

    [Fact]
    public void EveryTinyGraphGetsValidPartsWithinOneVertexOfBalance()
    {
        var random = new Random(1);
        for (int trial = 0; trial < 500; trial++)
        {
            int n = random.Next(1, 40), parts = random.Next(1, 50);
            var graph = trial % 5 == 0
                ? Graph.Grid(random.Next(1, 7), random.Next(1, 7))
                : Of(n, Enumerable.Range(0, random.Next(4 * n)).Select(_ => (random.Next(n), random.Next(n))));
            int heaviest =
                1 + graph.Edges.SelectMany(e => new[] { e.Source, e.Target }).CountBy(v => v).Select(d => d.Value).Append(0).Max();
            double mean = (graph.VertexCount + (2.0 * graph.EdgeCount)) / parts;

            Assert.InRange(Quality(graph, parts).LoadBalance * mean, 0, (Limit * mean) + heaviest);
        }
    }

    [Fact]
    public void TheSameGraphGetsTheSameParts() => Assert.Equal(
        Partitioner.Assign(new NearestNeighbourGraph(30_000).ToGraph(), 5),
        Partitioner.Assign(new NearestNeighbourGraph(30_000).ToGraph(), 5));

    private static PartitionQuality Quality(Graph graph, int parts)
    {
        int[] part = Partitioner.Assign(graph, parts);
        Assert.Equal(graph.VertexCount, part.Length);
        return PartitionQuality.Of(graph, part, parts);
    }

    private static PartitionQuality Balanced(Graph graph, int parts)
    {
        var quality = Quality(graph, parts);
        Assert.InRange(quality.LoadBalance, 1, Limit);
        Assert.InRange(quality.CountBalance, 1, Limit);
        return quality;
    }

    private static Graph Of(int vertices, IEnumerable<(int Source, int Target)> edges)
    {
        var list = edges.ToList();
        return Graph.FromEdges(vertices, [.. list.Select(e => e.Source)], [.. list.Select(e => e.Target)]);
    }

    private static Graph Shuffled(Graph graph)
    {
        int[] name = [.. Enumerable.Range(0, graph.VertexCount)];
        new Random(7).Shuffle(name);
        return Of(name.Length, graph.Edges.Select(e => (name[e.Source], name[e.Target])));
    }
}
