using QuikGraph;

namespace DistributedGfl.Client;

/// <summary>Takes graphs from QuikGraph.</summary>
public static class QuikGraphAdapter
{
    /// <summary>Copies a graph, numbering its vertices in the order of its <c>Vertices</c>. The direction of an edge is ignored.</summary>
    /// <param name="graph">Any directed or undirected graph.</param>
    /// <param name="weight">The weight of an edge; by default 1.</param>
    /// <param name="duplicates">What to do with a pair that is joined by edges of different weights.</param>
    /// <exception cref="ArgumentException">There is no vertex, or a weight is negative, not finite or in conflict.</exception>
    public static Graph ToGraph<TVertex, TEdge>(
        this IEdgeListGraph<TVertex, TEdge> graph, Func<TEdge, double>? weight = null, DuplicateEdges duplicates = DuplicateEdges.Refuse)
        where TVertex : notnull
        where TEdge : IEdge<TVertex>
    {
        ArgumentNullException.ThrowIfNull(graph);
        var numbers = graph.Vertices.Index().ToDictionary(vertex => vertex.Item, vertex => vertex.Index);
        TEdge[] edges = [.. graph.Edges];
        return Graph.FromEdges(
            numbers.Count,
            Array.ConvertAll(edges, edge => Number(edge.Source)),
            Array.ConvertAll(edges, edge => Number(edge.Target)),
            weight is null ? [] : Array.ConvertAll(edges, weight.Invoke),
            duplicates);

        int Number(TVertex end) =>
            numbers.TryGetValue(end, out int number)
                ? number
                : throw new ArgumentException($"An edge ends at {end}, which is not a vertex.", nameof(graph));
    }
}
