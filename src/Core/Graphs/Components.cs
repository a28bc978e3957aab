using System.Runtime.CompilerServices;
using DistributedGfl.Threading;

namespace DistributedGfl.Graphs;

/// <summary>
/// Connected components under some of a graph's edges. Union-find alone would spend its time on atomic writes and on branches that
/// cannot be foreseen. So each thread first spreads the lowest vertex along the edges of its own share, with neither, which leaves
/// few edges between different sets.
/// </summary>
internal static class Components
{
    /// <summary>Labels the components in the order of their first vertices, and returns their count.</summary>
    public static int Number(EdgeList edges, int[] firstOut, bool[] chosen, int[] labels, Team team)
    {
        int shares = Math.Min(team.Size, Team.Units(labels.Length));
        team.Each(shares, (share, _) => Spread(edges, firstOut, chosen, labels, Start(share), Start(share + 1)));
        var sets = DisjointSets.Resume(labels);
        team.Ranges(edges.Count, (begin, end) => JoinTheRest(edges, chosen, labels, sets, begin, end));
        return sets.Number();

        int Start(int share) => (int)((long)labels.Length * share / shares);
    }

    /// <summary>Gives each vertex from begin to end a parent that is no higher, and is in its component.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Spread(EdgeList edges, int[] firstOut, bool[] chosen, int[] parent, int begin, int end)
    {
        for (int v = begin; v < end; v++)
            parent[v] = v;
        int first = firstOut[begin], count = firstOut[end] - first;
        ReadOnlySpan<int> sources = edges.Sources.AsSpan(first, count), targets = edges.Targets.AsSpan(first, count);
        ReadOnlySpan<bool> counts = chosen.AsSpan(first, count);
        for (int e = 0; e < sources.Length; e++)
        {
            // An edge that does not count is taken for a loop.
            int s = sources[e], t = targets[e], taken = (counts[e] ? 1 : 0) & ((uint)(t - begin) < (uint)(end - begin) ? 1 : 0);
            t = s + ((t - s) & -taken);
            int rise = parent[t] - parent[s];
            parent[s] = parent[t] = parent[s] + (rise & (rise >> 31));
        }

        for (int v = begin; v < end; v++)
            parent[v] = parent[parent[v]];
    }

    [MethodImpl(Hot.Loop)]
    private static void JoinTheRest(EdgeList edges, bool[] chosen, int[] parent, DisjointSets sets, int begin, int end)
    {
        Span<int> apart = stackalloc int[Team.Grain];
        int[] sources = edges.Sources, targets = edges.Targets;
        int count = 0;
        for (int e = begin; e < end; e++)
        {
            apart[count] = e;
            count += (chosen[e] ? 1 : 0) & (parent[sources[e]] != parent[targets[e]] ? 1 : 0);
        }

        foreach (int e in apart[..count])
            sets.Join(sources[e], targets[e]);
    }
}
