using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// Equal runs of consecutive vertices. In a large mesh that is numbered with its neighbours near, they cut too few edges for a smaller cut
/// to matter. And each part's border then lies at its two ends, so all the rest can run several iterations in one pass over memory.
/// </summary>
internal static class Stretches
{
    /// <summary>At least this many edges for each that is cut.</summary>
    private const int EdgesPerCut = 500;

    /// <summary>The part of each vertex, or null if the runs cut too many edges or are not balanced.</summary>
    [MethodImpl(Hot.Loop)]
    public static int[]? Assign(Graph graph, int parts)
    {
        int[] part = GC.AllocateUninitializedArray<int>(graph.VertexCount);
        long[] loads = new long[parts];
        for (int index = 0; index < parts; index++)
        {
            var run = part.AsSpan((int)((long)part.Length * index / parts)..(int)((long)part.Length * (index + 1) / parts));
            run.Fill(index);
            loads[index] = run.Length;
        }

        var (sources, targets, _, count) = graph.List;
        for (int e = 0, allowed = count / EdgesPerCut; e < count;)
        {
            int own = part[sources[e]], inside = e;
            while (e < count && part[sources[e]] == own && part[targets[e]] == own)
                e++;
            loads[own] += 2L * (e - inside);
            if (e == count || part[sources[e]] == part[targets[e]])
                continue;
            if (--allowed < 0)
                return null;
            loads[part[sources[e]]]++;
            loads[part[targets[e++]]]++;
        }

        double most = (1 + Partitioner.Tolerance) / parts;
        bool balanced = loads.Max() <= most * (part.Length + (2.0 * count))
            && Math.Ceiling((double)part.Length / parts) <= most * part.Length;
        return balanced ? part : null;
    }
}
