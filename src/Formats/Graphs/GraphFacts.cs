namespace DistributedGfl.Formats;

/// <summary>The figures by which a user checks that a graph was read as meant. An island is a vertex without an edge.</summary>
internal sealed record GraphFacts(
    int Vertices, int Edges, int Components, int LargestComponent, int[] Islands, int LeastDegree, int MedianDegree,
        int MostDegree)
{
    public double MeanDegree => 2.0 * Edges / Vertices;

    public static GraphFacts Of(Graph graph)
    {
        int count = graph.VertexCount;
        int[] degree = new int[count], parent = [.. Enumerable.Range(0, count)], size = new int[count];
        foreach (var (source, target, _) in graph.Edges)
        {
            degree[source]++;
            degree[target]++;
            parent[Root(target)] = Root(source);
        }

        for (int vertex = 0; vertex < count; vertex++)
            size[Root(vertex)]++;
        int[] islands = [.. Enumerable.Range(0, count).Where(vertex => degree[vertex] == 0)];
        Array.Sort(degree);
        return new GraphFacts(count, graph.EdgeCount, count - size.AsSpan().Count(0), size.Max(), islands, degree[0],
            degree[(count - 1) / 2], degree[^1]);

        int Root(int vertex)
        {
            while (parent[vertex] != vertex)
                vertex = parent[vertex] = parent[parent[vertex]];
            return vertex;
        }
    }
}
