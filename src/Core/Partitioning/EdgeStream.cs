using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;

namespace DistributedGfl.Partitioning;

/// <summary>
/// The finest level of a large graph, handled in a few sequential passes over its edges, which are ordered by source. Adjacency
/// lists would take more memory than all coarser levels together, and walking them would miss the cache at every vertex.
/// </summary>
internal sealed class EdgeStream
{
    private readonly EdgeList _edges;
    private readonly int[] _loads;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public EdgeStream(Graph graph)
    {
        var (sources, targets, _, count) = _edges = graph.List;
        int[] loads = _loads = GC.AllocateUninitializedArray<int>(graph.VertexCount);
        Array.Fill(loads, 1);
        for (int e = 0; e < count; e++)
        {
            loads[sources[e]]++;
            loads[targets[e]]++;
        }
    }

    public Size Total => new(_loads.Length + (2L * _edges.Count), _loads.Length);

    /// <summary>Returns nothing if most edges would remain, as in a graph that has no small separators.</summary>
    /// <param name="size">The number of vertices at which a cluster stops growing.</param>
    /// <param name="most">The limits on a cluster that takes in the scraps left between clusters.</param>
    public Coarsening? Coarsen(int size, Size most)
    {
        int[] cluster = Reserve(_loads.Length), loads = Reserve(_loads.Length), counts = Reserve(_loads.Length);
        int clusters = Grow(size, most, cluster, loads, counts);
        var between = Quotient(cluster, clusters);
        return between.Count > 0.6 * _edges.Count
            ? null
            : new Coarsening(cluster, LoadGraph.OfEdges(clusters, between, loads, counts, Total));
    }

    /// <summary>The graph with the arcs of the wanted vertices alone, or with all. A vertex without arcs stays in its part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public LoadGraph Adjacency(bool[]? wanted = null)
    {
        var (sources, targets, _, count) = _edges;
        int[] start = Reserve(_loads.Length + 1);
        int arcs = 0;
        for (int v = 0; v < _loads.Length; v++)
            start[v] = arcs += wanted is null || wanted[v] ? _loads[v] - 1 : 0;
        start[^1] = arcs;

        int[] heads = Reserve(arcs);
        for (int e = 0; e < count; e++)
        {
            int source = sources[e], target = targets[e];
            if (wanted is null || wanted[source])
                heads[--start[source]] = target;
            if (wanted is null || wanted[target])
                heads[--start[target]] = source;
        }

        return new LoadGraph(_loads.Length, start, heads, _loads) { Total = Total };
    }

    /// <summary>Pages that are never written take no memory, so these arrays can be sized for the worst case.</summary>
    private static int[] Reserve(int length) => GC.AllocateUninitializedArray<int>(length);

    /// <summary>
    /// Each vertex in turn claims the free targets of its edges for its cluster, while that has room. A vertex that nobody has
    /// claimed starts a cluster, or joins a neighbour's if it can claim nobody itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Grow(int size, Size most, int[] cluster, int[] loads, int[] counts)
    {
        // Until a vertex is claimed it holds the complement of an earlier neighbour's cluster.
        const int Unseen = int.MinValue;
        var (sources, targets, _, edgeCount) = _edges;
        int[] loadOf = _loads;
        Array.Fill(cluster, Unseen);
        int clusters = 0, mostLoad = (int)most.Load;
        for (int v = 0, e = 0; v < cluster.Length; v++)
        {
            int seen = cluster[v], first = e, own = seen >= 0 ? seen : clusters;
            int count = seen >= 0 ? counts[own] : 1, load = seen >= 0 ? loads[own] : loadOf[v];
            for (; e < edgeCount && sources[e] == v; e++)
            {
                // Masks of all ones or all zeros take the place of branches that cannot be predicted.
                int u = targets[e], label = cluster[u], free = label >> 31;
                int claims = free & ((count - size) >> 31) & ((load - mostLoad + loadOf[u]) >> 31);
                cluster[u] = (label & ~free) | (free & (own ^ ~claims));
                count -= claims;
                load += loadOf[u] & claims;
            }

            if (seen < 0)
            {
                int host = count > 1 ? -1 : seen != Unseen ? ~seen : first < e ? cluster[targets[first]] : -1;
                if ((uint)host < clusters && most.Holds((long)loads[host] + load, counts[host] + 1))
                    (own, count, load) = (host, counts[host] + 1, loads[host] + load);
                else
                    clusters++;
            }

            (cluster[v], counts[own], loads[own]) = (own, count, load);
        }

        return clusters;
    }

    /// <summary>Sorts the edges by their lower cluster, and merges the parallel ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private LoadGraph.Edges Quotient(int[] cluster, int clusters)
    {
        var (sources, targets, _, count) = _edges;
        int[] end = new int[clusters + 1], highs = Reserve(count);
        for (int e = 0; e < count; e++)
            end[Lower(cluster[sources[e]], cluster[targets[e]]) + 1]++;
        for (int c = 0; c < clusters; c++)
            end[c + 1] += end[c];
        for (int e = 0; e < count; e++)
        {
            int a = cluster[sources[e]], b = cluster[targets[e]], low = Lower(a, b);
            highs[end[low]++] = a ^ b ^ low;
        }

        // The merged edges overwrite the part of the sorted ones that has been read.
        int[] lows = Reserve(count), weights = Reserve(count);
        var links = new Links(clusters);
        int merged = 0;
        for (int c = 0, from = 0; c < clusters; from = end[c++])
        {
            links.Add(highs.AsSpan(from..end[c]));
            foreach (int other in links.Labels)
            {
                if (other != c)
                    (lows[merged], highs[merged], weights[merged++]) = (c, other, links[other]);
            }

            links.Clear();
        }

        return new LoadGraph.Edges(lows, highs, weights, merged);

        static int Lower(int a, int b) => b + ((a - b) & ((a - b) >> 31));
    }
}
