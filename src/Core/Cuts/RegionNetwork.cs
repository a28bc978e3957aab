using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Cuts;

/// <summary>
/// One region as a flow network, in a compact numbering of its own. The flows stay in the block; an arc keeps its head and two
/// bits that say which ways it has room, which is all that a search reads. A thread reuses one network for all its regions.
/// </summary>
/// <param name="graph">The block.</param>
/// <param name="place">Room for each vertex's number in its region, which the threads share.</param>
/// <param name="firstArc">Room for the arc that each edge got first, which the threads share.</param>
internal sealed class RegionNetwork(FlowGraph graph, int[] place, int[] firstArc)
{
    public const uint RoomOut = 1, RoomIn = 2;
    public const int HeadShift = 2;

    /// <summary>Where each vertex's arcs start.</summary>
    public int[] First { get; private set; } = [];

    /// <summary>Each arc's head, above its two bits.</summary>
    public uint[] Links { get; private set; } = [];

    /// <summary>The arc the other way.</summary>
    public int[] Reverse { get; private set; } = [];

    /// <summary>The block's edge of each arc; its complement if the arc runs against the edge.</summary>
    public int[] Edges { get; private set; } = [];

    /// <summary>What each vertex takes in and does not pass on. Loading sets it to the net inflow along all its edges.</summary>
    public double[] Excess { get; private set; } = [];

    /// <summary>The excess that may be mere rounding. Loading sets it to the sum of the sizes of the vertex's flows.</summary>
    public double[] Noise { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Room(double flow, double capacity) => (flow < capacity ? 1u : 0u) | ((flow > -capacity ? 1u : 0u) << 1);

    public void Load(ReadOnlySpan<int> members, int[] labels)
    {
        int arcs = 0;
        for (int i = 0; i < members.Length; i++)
        {
            place[members[i]] = i;
            arcs += graph.Incidence.Degree(members[i]);
        }

        if (First.Length <= members.Length)
            (First, Excess, Noise) = (Scratch.Of<int>(members.Length), Scratch.Of<double>(members.Length), Scratch.Of<double>(members.Length));
        if (Links.Length <= arcs)
            (Links, Reverse, Edges) = (Scratch.Of<uint>(arcs), Scratch.Of<int>(arcs), Scratch.Of<int>(arcs));
        PairArcs(ListArcs(members, labels));
    }

    /// <summary>Writes an arc for every edge, and keeps it only if the edge stays in the region: that is too random for a branch.</summary>
    private unsafe int ListArcs(ReadOnlySpan<int> members, int[] labels)
    {
        var incidence = graph.Incidence;
        int region = labels[members[0]], innerCount = graph.Edges.Count, arc = 0;
        fixed (int* sources = graph.Edges.Sources, targets = graph.Edges.Targets, entering = incidence.Entering)
        fixed (int* label = labels, edges = Edges)
        fixed (uint* links = Links)
        fixed (double* flows = graph.Flow)
        {
            for (int i = 0; i < members.Length; i++)
            {
                int v = members[i];
                double inflow = 0, turnover = 0;
                First[i] = arc;
                for (int e = incidence.FirstOut[v], end = incidence.FirstOut[v + 1]; e < end; e++)
                {
                    (inflow, turnover) = (inflow - flows[e], turnover + Math.Abs(flows[e]));
                    (links[arc], edges[arc]) = ((uint)targets[e], e);
                    arc += label[targets[e]] == region ? 1 : 0;
                }

                for (int at = incidence.FirstIn[v], end = incidence.FirstIn[v + 1]; at < end; at++)
                {
                    int e = entering[at];
                    (inflow, turnover) = (inflow + flows[e], turnover + Math.Abs(flows[e]));
                    if (e >= innerCount)
                        continue;
                    (links[arc], edges[arc]) = ((uint)sources[e], ~e);
                    arc += label[sources[e]] == region ? 1 : 0;
                }

                (Excess[i], Noise[i]) = (inflow, turnover);
            }
        }

        return First[members.Length] = arc;
    }

    /// <summary>Renumbers the heads, sets the bits and finds each arc's reverse.</summary>
    private unsafe void PairArcs(int count)
    {
        fixed (int* edges = Edges, reverse = Reverse, seen = firstArc, places = place)
        fixed (uint* links = Links)
        fixed (double* flows = graph.Flow)
        {
            // The two arcs of an edge leave the exclusive or of their numbers, from which each finds the other.
            for (int arc = 0; arc < count; arc++)
                seen[edges[arc] ^ (edges[arc] >> 31)] = 0;
            for (int arc = 0; arc < count; arc++)
            {
                int against = edges[arc] >> 31, e = edges[arc] ^ against;
                seen[e] ^= arc;
                links[arc] = ((uint)places[links[arc]] << HeadShift) | Room((against | 1) * flows[e], graph.InnerCapacity(e));
            }

            for (int arc = 0; arc < count; arc++)
                reverse[arc] = seen[edges[arc] ^ (edges[arc] >> 31)] ^ arc;
        }
    }
}
