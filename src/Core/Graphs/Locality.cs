using DistributedGfl.Threading;

namespace DistributedGfl.Graphs;

/// <summary>Renumbers vertices breadth first, so that neighbours lie near each other in memory.</summary>
internal static class Locality
{
    /// <summary>The values of fewer vertices fit the cache in any order.</summary>
    private const int FewestVertices = 1 << 16;
    private const int Windows = 16, WindowEdges = 2048, VerticesInLine = 8;

    /// <summary>Whether most edges, in a sample of runs of them, reach a cache line that the others in their run do not.</summary>
    public static bool IsPoor(Graph graph)
    {
        if (graph.Shape is not null || graph.VertexCount < FewestVertices || graph.EdgeCount < Windows * WindowEdges)
            return false;
        int[] targets = graph.List.Targets, lastWindow = new int[(graph.VertexCount / VerticesInLine) + 1];
        int lines = 0;
        for (int window = 1; window <= Windows; window++)
        {
            foreach (int v in targets.AsSpan(graph.EdgeCount / Windows * (window - 1), WindowEdges))
            {
                lines += lastWindow[v / VerticesInLine] != window ? 1 : 0;
                lastWindow[v / VerticesInLine] = window;
            }
        }

        return lines > Windows * WindowEdges / 2;
    }

    /// <summary>Returns the renumbered edges, and the old number of each new vertex.</summary>
    public static (EdgeList Edges, int[] Order) Renumber(int vertexCount, EdgeList edges, Team team)
    {
        var incidence = new Incidence(vertexCount, edges, [], team);
        int[] firstOut = incidence.FirstOut, firstIn = incidence.FirstIn, entering = incidence.Entering;
        int[] order = GC.AllocateUninitializedArray<int>(vertexCount), place = new int[vertexCount];
        int[] sources = GC.AllocateUninitializedArray<int>(edges.Count), targets = GC.AllocateUninitializedArray<int>(edges.Count);
        double[]? weights = edges.Weights is null ? null : GC.AllocateUninitializedArray<double>(edges.Count);
        int placed = 0, count = 0;
        for (int root = 0, at = 0; root < vertexCount; root++)
        {
            Place(root);
            for (; at < placed; at++)
            {
                int v = order[at];
                for (int e = firstOut[v]; e < firstOut[v + 1]; e++)
                    Add(at, Place(edges.Targets[e]), e);
                for (int i = firstIn[v]; i < firstIn[v + 1]; i++)
                    Add(at, Place(edges.Sources[entering[i]]), entering[i]);
            }
        }

        return (new EdgeList(sources, targets, weights, count), order);

        int Place(int v)
        {
            if (place[v] == 0)
                (order[placed], place[v]) = (v, ++placed);
            return place[v] - 1;
        }

        void Add(int source, int target, int e)
        {
            if (target < source)
                return;
            weights?[count] = edges.Weights![e];
            (sources[count], targets[count++]) = (source, target);
        }
    }
}
