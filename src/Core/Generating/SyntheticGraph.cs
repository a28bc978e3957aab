using DistributedGfl.Graphs;

namespace DistributedGfl.Generating;

/// <summary>A seeded graph whose vertices fall into patches. It stores neither vertices nor edges, so it can be of any size.</summary>
internal abstract class SyntheticGraph
{
    protected SyntheticGraph(double vertexCount, double mostEdges, int? patches, int usualPatches)
    {
        if (vertexCount < 1)
            throw new ArgumentException("A graph needs at least one vertex.");
        if (Math.Max(vertexCount, mostEdges) > EdgeList.MostEdges)
            throw new ArgumentException($"The graph could pass the limit of {EdgeList.MostEdges} vertices or edges.");
        if (patches < 1 || patches > vertexCount)
            throw new ArgumentException($"The number of patches must be from 1 to the {vertexCount} vertices, not {patches}.");
        VertexCount = (int)vertexCount;
        Patches = patches ?? Math.Min(VertexCount, usualPatches);
    }

    public int VertexCount { get; }

    public int Patches { get; }

    /// <summary>Each pair of neighbours once, with the lower vertex first.</summary>
    public abstract IEnumerable<(int Source, int Target)> Edges();

    public abstract int PatchOf(int vertex);

    /// <summary>The graph in memory.</summary>
    public virtual Graph ToGraph()
    {
        List<int> sources = [], targets = [];
        foreach (var (source, target) in Edges())
        {
            sources.Add(source);
            targets.Add(target);
        }

        return Graph.Adopt(VertexCount, new EdgeList([.. sources], [.. targets], null, sources.Count), DuplicateEdges.Refuse);
    }

    /// <summary>A patch for each 1,500 vertices, so that a larger problem is more of the same.</summary>
    protected static int SpatialPatches(double vertexCount) => (int)Math.Max(4, vertexCount / 1500);
}
