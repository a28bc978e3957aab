using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Memory;

namespace DistributedGfl.Cuts;

/// <summary>
/// One region as a flow network, in a compact numbering of its own. The flows stay in the block; an arc keeps its head and two
/// bits that say which ways it has room, which is all that a search reads. A thread reuses one network for all its regions.
/// </summary>
internal sealed class RegionNetwork(FlowGraph graph, RegionPlaces places)
{
    public const uint RoomOut = 1, RoomIn = 2;
    public const int HeadShift = 2;

    /// <summary>The bit in <see cref="Edges"/> of an arc that runs against its edge.</summary>
    public const uint Against = 1u << 31;

    public Arena Arena => graph.Arena;

    /// <summary>Where each vertex's arcs start.</summary>
    public int[] First { get; private set; } = [];

    /// <summary>Each arc's head, above its two bits.</summary>
    public uint[] Links { get; private set; } = [];

    /// <summary>The block's edge of each arc, below <see cref="Against"/>. Those of a vertex rise.</summary>
    public uint[] Edges { get; private set; } = [];

    /// <summary>What each vertex takes in and does not pass on. Loading sets it to the net inflow along all its edges.</summary>
    public double[] Excess { get; private set; } = [];

    /// <summary>The excess that may be mere rounding. Loading sets it to the sum of the sizes of the vertex's flows.</summary>
    public double[] Noise { get; private set; } = [];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Room(double flow, double capacity) => (flow < capacity ? 1u : 0u) | ((flow > -capacity ? 1u : 0u) << 1);

    [MethodImpl(Hot.Loop)]
    public void Load(ReadOnlySpan<int> members)
    {
        int arcs = 0;
        foreach (int v in members)
            arcs += graph.Incidence.Degree(v);
        if (First.Length <= members.Length)
        {
            (First, Excess, Noise) =
                (Arena.Roomy<int>(members.Length), Arena.Roomy<double>(members.Length), Arena.Roomy<double>(members.Length));
        }
        if (Links.Length <= arcs)
            (Links, Edges) = (Arena.Roomy<uint>(arcs), Arena.Roomy<uint>(arcs));
        ListArcs(members, places.Assign(members));
    }

    /// <summary>
    /// Sets the bits of an arc and of its reverse, for a new flow along it. That is rare, so the reverse is searched for.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void SetRoom(int arc, double flow, double capacity)
    {
        uint[] links = Links, edges = Edges;
        uint head = links[arc] >> HeadShift, wanted = edges[arc] ^ Against;
        int reverse = First[head];
        for (int count = First[head + 1] - reverse; count > 1; count -= count >> 1)
            reverse += (count >> 1) & -(edges[reverse + (count >> 1)] <= wanted ? 1 : 0);
        links[arc] = (head << HeadShift) | Room(flow, capacity);
        links[reverse] = (links[reverse] & ~(RoomOut | RoomIn)) | Room(-flow, capacity);
    }

    /// <summary>Writes an arc for every edge, and keeps it only if the edge stays in the region: that is too random for a branch.</summary>
    [MethodImpl(Hot.Loop)]
    private unsafe void ListArcs(ReadOnlySpan<int> members, long origin)
    {
        var incidence = graph.Incidence;
        nint innerCount = graph.Edges.Count, arc = 0;
        ulong count = (ulong)members.Length;
        fixed (int* sources = graph.Edges.Sources, targets = graph.Edges.Targets, entering = incidence.Entering)
        fixed (long* place = places.Of)
        fixed (uint* links = Links, edges = Edges)
        fixed (double* flows = graph.Flow)
        {
            for (int i = 0; i < members.Length; i++)
            {
                int v = members[i];
                double inflow = 0, turnover = 0;
                First[i] = (int)arc;
                for (nint e = incidence.FirstOut[v], end = incidence.FirstOut[v + 1]; e < end; e++)
                {
                    ulong head = (ulong)(place[targets[e]] - origin);
                    (inflow, turnover) = (inflow - flows[e], turnover + Math.Abs(flows[e]));
                    (links[arc], edges[arc]) = (((uint)head << HeadShift) | Room(flows[e], graph.InnerCapacity((int)e)), (uint)e);
                    arc += head < count ? 1 : 0;
                }

                for (nint at = incidence.FirstIn[v], end = incidence.FirstIn[v + 1]; at < end; at++)
                {
                    int e = entering[at];
                    (inflow, turnover) = (inflow + flows[e], turnover + Math.Abs(flows[e]));
                    if (e >= innerCount)
                        continue;
                    ulong head = (ulong)(place[sources[e]] - origin);
                    (links[arc], edges[arc]) = (((uint)head << HeadShift) | Room(-flows[e], graph.InnerCapacity(e)), (uint)e | Against);
                    arc += head < count ? 1 : 0;
                }

                (Excess[i], Noise[i]) = (inflow, turnover);
            }
        }

        First[members.Length] = (int)arc;
    }
}
