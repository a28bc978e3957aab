using System.Runtime.CompilerServices;

namespace DistributedGfl.Graphs;

/// <summary>Checks a list of edges and brings it to the form that a graph keeps: source below target, sorted, each pair once.</summary>
internal static class CanonicalEdges
{
    public static (EdgeList Edges, int SelfLoops) Of(int vertexCount, EdgeList listed, DuplicateEdges duplicates)
    {
        if (listed.Count > EdgeList.MostEdges)
            throw new ArgumentException($"{listed.Count} edges are beyond the limit of {EdgeList.MostEdges}.");
        bool unitWeights = listed.Weights is null || CheckWeights(listed.Weights.AsSpan(0, listed.Count));
        var edges = unitWeights ? listed with { Weights = null } : listed;
        return Orient(vertexCount, edges) ? (edges, 0) : SortAndMerge(vertexCount, edges, duplicates);
    }

    /// <summary>Returns whether all weights are 1.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool CheckWeights(ReadOnlySpan<double> weights)
    {
        bool unit = true;
        for (int e = 0; e < weights.Length; e++)
        {
            if (!(weights[e] >= 0 && weights[e] <= double.MaxValue))
                throw BadWeight(e, weights[e]);
            unit &= weights[e] == 1;
        }

        return unit;
    }

    /// <summary>Puts the lower end first, and returns whether that is all it takes.</summary>
    [MethodImpl(Hot.Loop)]
    private static bool Orient(int vertexCount, EdgeList edges)
    {
        Span<int> sources = edges.Sources.AsSpan(0, edges.Count), targets = edges.Targets.AsSpan(0, edges.Count);
        bool canonical = true;
        long previous = -1;
        for (int e = 0; e < sources.Length; e++)
        {
            int low = sources[e], high = targets[e];
            if (low >= high)
            {
                canonical &= low != high;
                (sources[e], targets[e]) = (low, high) = (high, low);
            }

            if (low < 0 || high >= vertexCount)
                throw BadEnd(e, low < 0 ? low : high, vertexCount);
            long key = ((long)low << 32) | (uint)high;
            canonical &= key > previous;
            previous = key;
        }

        return canonical;
    }

    [MethodImpl(Hot.Loop)]
    private static (EdgeList, int) SortAndMerge(int vertexCount, EdgeList edges, DuplicateEdges duplicates)
    {
        var (sources, targets, listedWeights, listedCount) = edges;
        int[] end = new int[vertexCount + 1];
        for (int e = 0; e < listedCount; e++)
            end[sources[e] + 1] += sources[e] != targets[e] ? 1 : 0;
        for (int v = 0; v < vertexCount; v++)
            end[v + 1] += end[v];

        // A key is a target above the place of its listing, so that sorting keeps repeats in the order given.
        long[] keys = GC.AllocateUninitializedArray<long>(end[vertexCount]);
        for (int e = 0; e < listedCount; e++)
        {
            if (sources[e] != targets[e])
                keys[end[sources[e]]++] = ((long)targets[e] << 32) | (uint)e;
        }

        double[]? weights = listedWeights is null ? null : new double[keys.Length];
        int count = 0;
        for (int v = 0, at = 0; v < vertexCount; v++)
        {
            keys.AsSpan(at, end[v] - at).Sort();
            while (at < end[v])
            {
                int first = at++, target = (int)(keys[first] >> 32);
                while (at < end[v] && keys[at] >> 32 == target)
                    at++;
                weights?[count] = Merge(v, keys.AsSpan(first, at - first), listedWeights!, duplicates);
                (sources[count], targets[count++]) = (v, target);
            }
        }

        return (new EdgeList(sources, targets, weights, count), listedCount - keys.Length);
    }

    private static double Merge(int source, ReadOnlySpan<long> keys, double[] weights, DuplicateEdges duplicates)
    {
        double first = weights[(int)keys[0]], sum = first, max = first;
        bool differ = false;
        foreach (long key in keys[1..])
        {
            double weight = weights[(int)key];
            if ((differ |= weight != first) && duplicates == DuplicateEdges.Refuse)
                throw new ConflictingWeightsException((int)keys[0], (int)key, new Edge(source, (int)(key >> 32), first), weight);
            sum += weight;
            max = Math.Max(max, weight);
        }

        double merged = !differ
            ? first
            : duplicates switch { DuplicateEdges.Sum => sum, DuplicateEdges.Mean => sum / keys.Length, _ => max };
        return double.IsFinite(merged) ? merged : throw BadWeight((int)keys[0], merged);
    }

    private static ArgumentException BadWeight(int edge, double weight) =>
        new(FormattableString.Invariant($"Edge {edge} has the weight {weight}. Weights must be finite and not negative."));

    private static ArgumentException BadEnd(int edge, int vertex, int vertexCount) =>
        new($"Edge {edge} names vertex {vertex}, but the vertices are 0 to {vertexCount - 1}.");
}
