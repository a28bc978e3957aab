using System.Runtime.CompilerServices;
using DistributedGfl.Memory;
using DistributedGfl.Threading;

namespace DistributedGfl.Graphs;

/// <summary>
/// The edges at each vertex. Those that leave v are FirstOut[v] up to FirstOut[v + 1]; those that enter it are Entering[i] for i
/// from FirstIn[v] up to FirstIn[v + 1]. Edges that come from outside the graph are numbered after its own.
/// </summary>
internal sealed class Incidence
{
    public Incidence(int vertexCount, EdgeList edges, int[] outsideTargets, Team team)
        : this(vertexCount, edges, outsideTargets, new Arena(team))
    {
    }

    public Incidence(int vertexCount, EdgeList edges, int[] outsideTargets, Arena arena)
    {
        var team = arena.Team;
        FirstOut = Starts(arena.Zeros<int>(vertexCount + 1), edges, team);
        Entering = arena.Take<int>(edges.Count + outsideTargets.Length);
        IsChain = edges.Count < vertexCount && JoinsEachToTheNext(edges, team);
        if (!IsChain || outsideTargets.Length > 0)
        {
            FirstIn = Groups.Sort(edges.Targets.AsMemory(0, edges.Count), outsideTargets, vertexCount, Entering, arena);
            return;
        }

        // What enters a vertex of a chain is what leaves the one before.
        FirstIn = arena.Take<int>(vertexCount + 1);
        FirstIn[0] = 0;
        team.Ranges(vertexCount, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            FirstOut.AsSpan(begin..end).CopyTo(FirstIn.AsSpan(begin + 1));
            for (int e = FirstOut[begin], last = FirstOut[end]; e < last; e++)
                Entering[e] = e;
        });
    }

    /// <summary>Whether every edge joins a vertex to the next.</summary>
    public bool IsChain { get; }

    public int[] FirstOut { get; }

    public int[] FirstIn { get; }

    public int[] Entering { get; }

    /// <summary>Where the edges that leave each vertex start, in a list that is ordered by source.</summary>
    public static int[] Starts(int vertexCount, EdgeList edges, Team team) => Starts(new int[vertexCount + 1], edges, team);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Degree(int v) => FirstOut[v + 1] - FirstOut[v] + FirstIn[v + 1] - FirstIn[v];

    /// <summary>The edges that enter v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Into(int v) => Entering.AsSpan(FirstIn[v], FirstIn[v + 1] - FirstIn[v]);

    private static int[] Starts(int[] first, EdgeList edges, Team team)
    {
        team.Ranges(first.Length - 1, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            int[] sources = edges.Sources;
            int low = 0;
            for (int high = edges.Count; low < high;)
            {
                int middle = (low + high) >>> 1;
                (low, high) = sources[middle] < begin ? (middle + 1, high) : (low, middle);
            }

            for (int e = low; e < edges.Count && sources[e] < end; e++)
                first[sources[e] + 1] = e + 1;
            for (int v = begin + 1; v <= end; v++)
                first[v] = low = Math.Max(low, first[v]);
        });
        return first;
    }

    private static bool JoinsEachToTheNext(EdgeList edges, Team team) => !team.Any(edges.Count, [MethodImpl(Hot.Loop)] (begin, end) =>
    {
        ReadOnlySpan<int> sources = edges.Sources.AsSpan(begin..end), targets = edges.Targets.AsSpan(begin..end);
        int others = 0;
        for (int e = 0; e < sources.Length; e++)
            others |= targets[e] - sources[e] - 1;
        return others != 0;
    });
}
