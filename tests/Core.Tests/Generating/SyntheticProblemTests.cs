using DistributedGfl.Generating;

namespace DistributedGfl.Tests.Generating;

public class SyntheticProblemTests
{
    [Fact]
    public void NumbersFollowTheSplitMix64Sequence() =>
        Assert.Equal(
            [0xE220A8397B1DCDAF, 0x6E789E6AA1B965F4, 0x06C45D188009454F],
            Enumerable.Range(0, 3).Select(i => new SeededNumbers(0).Bits(i)));

    [Theory]
    [InlineData(new[] { 9 })]
    [InlineData(new[] { 4, 7 })]
    [InlineData(new[] { 3, 1, 5 })]
    [InlineData(new[] { 3, 4, 5 })]
    public void AGridListsTheEdgesOfItsShape(int[] shape) =>
        Assert.Equal(Graph.Grid(shape).Edges.Select(e => (e.Source, e.Target)), new SyntheticGrid(shape).Edges());

    [Theory]
    [InlineData(1, 6)]
    [InlineData(5, 6)]
    [InlineData(401, 1)]
    [InlineData(1001, 6)]
    [InlineData(500, 60)]
    public void NearestNeighboursAreThoseOfAnExhaustiveSearch(int vertices, int neighbours)
    {
        var graph = new NearestNeighbourGraph(vertices, neighbours);
        var all = Enumerable.Range(0, vertices);
        var places = all.Select(graph.Place).ToArray();
        var expected = all.SelectMany(v => all
            .Where(u => u != v)
            .OrderBy(u => double.Hypot(places[u].X - places[v].X, places[u].Y - places[v].Y))
            .Take(neighbours)
            .Select(u => (Math.Min(u, v), Math.Max(u, v))));

        Assert.Equal(expected.Distinct().Order(), graph.Edges().Order());
    }

    [Fact]
    public void APointBelongsToItsNearestSite()
    {
        var patches = new VoronoiPatches([1, 5, 2], 200, new SeededNumbers(3));
        var random = new Random(3);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] point = [random.NextDouble(), 5 * random.NextDouble(), 2 * random.NextDouble()];
            Assert.Same(
                patches.Sites.MinBy(site => site.Zip(point, (a, b) => (a - b) * (a - b)).Sum()),
                patches.Sites[patches.Nearest(point)]);
        }
    }

    [Fact]
    public void DegreesFollowThePowerLawOfPreferentialAttachment()
    {
        // With m links for each new vertex, the share of degrees of at least d is m (m + 1) / (d (d + 1)).
        var graph = new PowerLawGraph(50_000, links: 4, patches: 1).ToGraph();
        int[] degrees = [.. graph.Edges.SelectMany(e => new[] { e.Source, e.Target }).CountBy(v => v).Select(degree => degree.Value)];

        Assert.Equal((0, 0, 50_000), (graph.Repeats, graph.SelfLoops, degrees.Length));
        Assert.All([8, 16, 32], d => Assert.InRange(degrees.Count(degree => degree >= d) / (50_000 * 20.0 / (d * (d + 1))), 0.9, 1.1));
    }

    [Theory]
    [InlineData("chain")]
    [InlineData("grid")]
    [InlineData("knn")]
    [InlineData("power-law")]
    public void TheTruthIsFlatOnPatchesUnderNoiseOfTheGivenSize(string kind)
    {
        var problem = new SyntheticProblem(Make(kind, seed: 1), width: 2, noise: 0.3);
        var (truth, observed) = problem.ToArrays();
        double[] errors = [.. observed.Zip(truth, (y, x) => y - x)];

        Assert.Equal(2 * 10, truth.Distinct().Count());
        Assert.InRange(problem.Graph.Edges().Average(e => truth[2 * e.Source] != truth[2 * e.Target] ? 1 : 0), 1e-4, 0.1);
        Assert.Equal(0, errors.Average(), 0.01);
        Assert.Equal(0.3, Math.Sqrt(errors.Average(error => error * error)), 0.01);
        Assert.Equal(truth, new SyntheticProblem(Make(kind, seed: 1), width: 2, noise: 0).ToArrays().Observed);
        Assert.NotEqual(truth, new SyntheticProblem(Make(kind, seed: 2), width: 2, seed: 2).ToArrays().Truth);
    }

    private static SyntheticGraph Make(string kind, int seed) => kind switch
    {
        "chain" => new SyntheticGrid([8000], patches: 10, seed),
        "grid" => new SyntheticGrid([80, 100], patches: 10, seed),
        "knn" => new NearestNeighbourGraph(8000, patches: 10, seed: seed),
        _ => new PowerLawGraph(8000, patches: 10, seed: seed),
    };
}
