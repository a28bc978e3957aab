using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// A graph in which each vertex stands for a set of the original vertices, and each edge for a set of the original edges.
/// The arcs of v are <c>Heads[Start[v]..Start[v + 1]]</c>. The original graph itself needs no weights or counts.
/// <c>Loads</c> holds the sum of 1 + degree over the original vertices of each vertex.
/// </summary>
internal sealed record LoadGraph(int VertexCount, int[] Start, int[] Heads, int[] Loads)
{
    /// <summary>How many original edges each arc stands for.</summary>
    public int[]? Weights { get; init; }

    /// <summary>How many original vertices each vertex stands for.</summary>
    public int[]? Counts { get; init; }

    public required Size Total { get; init; }

    public int ArcCount => Start[VertexCount];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Count(int v) => Counts is null ? 1 : Counts[v];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Weight(int arc) => Weights is null ? 1 : Weights[arc];

    /// <summary>Makes both arcs of each edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static LoadGraph OfEdges(int vertexCount, Edges edges, int[] loads, int[] counts, Size total)
    {
        var (sources, targets, weights, count) = edges;
        int[] start = new int[vertexCount + 1];
        for (int e = 0; e < count; e++)
        {
            start[sources[e]]++;
            start[targets[e]]++;
        }

        for (int v = 0, sum = 0; v < start.Length; v++)
            start[v] = sum += start[v];

        int[] heads = GC.AllocateUninitializedArray<int>(2 * count), arcWeights = GC.AllocateUninitializedArray<int>(2 * count);
        for (int e = 0; e < count; e++)
        {
            int source = sources[e], target = targets[e], forward = --start[source], backward = --start[target];
            (heads[forward], heads[backward]) = (target, source);
            arcWeights[forward] = arcWeights[backward] = weights[e];
        }

        return new LoadGraph(vertexCount, start, heads, loads) { Weights = arcWeights, Counts = counts, Total = total };
    }

    /// <summary>
    /// Merges the vertices of each cluster into one. Vertices of cluster -1 are left out with their edges, so this also makes
    /// subgraphs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LoadGraph Contract(int[] cluster, int clusters)
    {
        // The members of each cluster form a linked list, numbered from 1 so that 0 ends it.
        int[] first = new int[clusters], next = new int[VertexCount];
        for (int v = VertexCount - 1; v >= 0; v--)
        {
            if (cluster[v] >= 0)
                (next[v], first[cluster[v]]) = (first[cluster[v]], v + 1);
        }

        int[] start = new int[clusters + 1], loads = new int[clusters], counts = new int[clusters];
        int[] heads = GC.AllocateUninitializedArray<int>(ArcCount), weights = GC.AllocateUninitializedArray<int>(ArcCount);
        var links = new Links(clusters);
        long totalLoad = 0, totalCount = 0;
        for (int c = 0, arcs = 0; c < clusters; start[++c] = arcs)
        {
            for (int v = first[c] - 1; v >= 0; v = next[v] - 1)
            {
                loads[c] += Loads[v];
                counts[c] += Count(v);
                links.Add(this, v, cluster);
            }

            foreach (int other in links.Labels)
            {
                if (other >= 0 && other != c)
                    (heads[arcs], weights[arcs++]) = (other, links[other]);
            }

            links.Clear();
            totalLoad += loads[c];
            totalCount += counts[c];
        }

        return new LoadGraph(clusters, start, heads, loads) { Weights = weights, Counts = counts, Total = new(totalLoad, totalCount) };
    }

    /// <summary>Weighted edges, in the first <paramref name="Count"/> entries of the arrays.</summary>
    internal sealed record Edges(int[] Sources, int[] Targets, int[] Weights, int Count);
}
