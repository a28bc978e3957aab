namespace DistributedGfl.Graphs;

/// <summary>Sets of edges without a common end, as rising lists of edge numbers.</summary>
internal static class Matchings
{
    /// <summary>Takes each edge in turn whose ends are both free, as in section 2.3 of Yu, Yang and Zhang.</summary>
    public static int[] Greedy(int vertexCount, EdgeList edges)
    {
        bool[] taken = new bool[vertexCount];
        List<int> matching = [];
        for (int e = 0; e < edges.Count; e++)
        {
            if (taken[edges.Sources[e]] || taken[edges.Targets[e]] || edges.Weights?[e] == 0)
                continue;
            taken[edges.Sources[e]] = taken[edges.Targets[e]] = true;
            matching.Add(e);
        }

        return [.. matching];
    }

    /// <summary>Finds a user's matching among edges whose vertex v was the user's order[v].</summary>
    /// <exception cref="MatchingException">The pairs share a vertex, or one of them is not an edge.</exception>
    public static int[] Locate(Graph matching, int vertexCount, EdgeList edges, int[]? order)
    {
        if (matching.VertexCount != vertexCount)
            throw new ArgumentException($"The matching has {matching.VertexCount} vertices, but the graph has {vertexCount}.");
        int[] partner = new int[vertexCount];
        Array.Fill(partner, -1);
        foreach (var pair in matching.Edges)
        {
            if (partner[pair.Source] >= 0 || partner[pair.Target] >= 0)
                throw new MatchingException(pair, "shares a vertex with another pair");
            (partner[pair.Source], partner[pair.Target]) = (pair.Target, pair.Source);
        }

        List<int> found = [];
        for (int e = 0; e < edges.Count; e++)
        {
            int source = order?[edges.Sources[e]] ?? edges.Sources[e], target = order?[edges.Targets[e]] ?? edges.Targets[e];
            if (partner[source] != target)
                continue;
            partner[source] = partner[target] = -1;
            found.Add(e);
        }

        int left = Array.FindIndex(partner, other => other >= 0);
        return left < 0 ? [.. found] : throw new MatchingException(new Edge(left, partner[left], 1), "is not an edge of the graph");
    }
}
