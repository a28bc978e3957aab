using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;
using static DistributedGfl.Cuts.RegionNetwork;

namespace DistributedGfl.Cuts;

/// <summary>
/// Routes a network's excesses to its deficits, as far as the edges have room. After a warm start nearly every vertex has a little
/// of one or the other, which suits sweeps better than augmenting paths. The first gathers them all towards one vertex. What stays
/// behind moves in waves: a search from all deficits ranks the vertices, and one sweep from the farthest carries every excess down the
/// ranks. What is blocked takes a detour by push and relabel; what the search did not reach is cut off for good. Then excess and
/// deficit change roles.
/// </summary>
internal sealed unsafe class MinimumCut(FlowGraph graph, RegionNetwork network, CancellationToken hurry)
{
    /// <summary>The sides of a cut. Every edge from a higher side to a lower one is full, and the middle has no excess at all.</summary>
    public const int Below = 1, Middle = 2, Above = 3;

    /// <summary>The distance of a vertex that is not ranked. One that is cut off has the negative of its side.</summary>
    private const int Far = int.MaxValue;

    /// <summary>How far down its queue a search fetches arcs. Those of a huge region are not in the cache.</summary>
    private const int Ahead = 8;

    private readonly Queue<int> _blocked = new();
    private int[] _distance = [], _queue = [], _active = [];

    /// <summary>1 while excess moves to deficits, and -1 while deficit moves to excesses.</summary>
    private int _sign;

    /// <summary>The side of the last cut on which a vertex lies.</summary>
    public int Side(int v) => -_distance[v];

    /// <summary>Returns whether a cut is in the way, in a connected part of the network whose excesses sum to zero.</summary>
    [MethodImpl(Hot.Loop)]
    public bool Find(ReadOnlySpan<int> part)
    {
        if (network.First.Length is var length && _distance.Length < length)
            (_distance, _queue, _active) = (graph.Arena.Take<int>(length), graph.Arena.Take<int>(length), graph.Arena.Take<int>(length));
        Gather(part);
        var active = part;
        for (_sign = 1; !hurry.IsCancellationRequested; _sign = -_sign)
        {
            var (sinks, sources) = Seed(active);
            if (sinks == 0 || sources == 0)
                return active.Length < part.Length && Close(part, active, Middle + (_sign * Math.Sign(sources - sinks)));
            var (last, reached) = Search(sinks, sources);
            if (reached > 0)
                active = CutOff(active);
            Push(sinks, last);
            Detour(2L * last);
        }

        return false;
    }

    /// <summary>
    /// Carries the excesses and deficits towards one vertex, down the tree of a search along edges that have room both ways. Most cancel
    /// on the way. What the tree has no room for goes to any neighbour that is yet to be swept, or stays. Distances hold the parents.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Gather(ReadOnlySpan<int> part)
    {
        fixed (int* distance = _distance, queue = _queue, first = network.First, through = _active)
        fixed (uint* links = network.Links)
        fixed (double* excess = network.Excess)
        {
            foreach (int v in part)
                distance[v] = Far;
            int root = part[part.Length / 2];
            distance[queue[0] = root] = 0;
            nint tail = 1;
            for (nint at = 0; at < tail && tail < part.Length; at++)
            {
                if (at + Ahead < tail)
                    Prefetch.At(links + first[queue[at + Ahead]]);
                int v = queue[at];
                for (nint arc = first[v], end = first[v + 1]; arc < end; arc++)
                {
                    uint head = links[arc] >> HeadShift;
                    int old = distance[head], take = ((~links[arc] & (RoomIn | RoomOut)) == 0 ? 1 : 0) & (old == Far ? 1 : 0);
                    distance[head] = old ^ ((old ^ v) & -take);
                    (queue[tail], through[tail]) = ((int)head, (int)arc);
                    tail += take;
                }
            }

            while (--tail > 0)
            {
                int v = queue[tail], parent = distance[v], sign = (int)(((long*)excess)[v] >> 63) | 1;
                double amount = Math.Abs(excess[v]), moved = Move(through[tail], amount, -sign);
                excess[parent] += sign * moved;
                distance[v] = Far;
                amount -= moved;
                for (int arc = first[v]; amount > 0 && arc < first[v + 1]; arc++)
                {
                    uint head = links[arc] >> HeadShift;
                    if (((links[arc] & (sign > 0 ? RoomOut : RoomIn)) == 0) | (distance[head] == Far))
                        continue;
                    moved = Move(arc, amount, sign);
                    (excess[head], amount) = (excess[head] + (sign * moved), amount - moved);
                }

                excess[v] = sign * amount;
            }
        }
    }

    /// <summary>Puts what the search did not reach on the side of the sources, and returns the rest.</summary>
    [MethodImpl(Hot.Loop)]
    private ReadOnlySpan<int> CutOff(ReadOnlySpan<int> active)
    {
        int count = 0;
        foreach (int v in active)
        {
            if (_distance[v] == Far)
                _distance[v] = -(Middle + _sign);
            else
                _active[count++] = v;
        }

        return _active.AsSpan(0, count);
    }

    /// <summary>Gives the last active vertices their side, and returns whether there is more than one.</summary>
    [MethodImpl(Hot.Loop)]
    private bool Close(ReadOnlySpan<int> part, ReadOnlySpan<int> active, int side)
    {
        foreach (int v in active)
            _distance[v] = -side;
        foreach (int v in part)
        {
            if (_distance[v] != -side)
                return true;
        }

        return false;
    }

    /// <summary>Queues the sinks at distance zero, and counts the sources.</summary>
    [MethodImpl(Hot.Loop)]
    private (int Sinks, int Sources) Seed(ReadOnlySpan<int> part)
    {
        fixed (int* distance = _distance, queue = _queue)
        fixed (double* excess = network.Excess, noise = network.Noise)
        {
            double sign = _sign;
            int sinks = 0, sources = 0;
            foreach (int v in part)
            {
                double amount = sign * excess[v];
                int sink = -amount > noise[v] ? 1 : 0;
                sources += amount > noise[v] ? 1 : 0;
                distance[v] = Far & (sink - 1);
                queue[sinks] = v;
                sinks += sink;
            }

            return (sinks, sources);
        }
    }

    /// <summary>
    /// Searches breadth first until all sources are met. Returns the place in the queue of the last one met, or -1; and, if some
    /// cannot be met, how many vertices were reached, or else 0.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private (int Last, int Reached) Search(int tail, int sources)
    {
        fixed (double* excess = network.Excess, noise = network.Noise)
        fixed (int* queue = _queue)
        {
            double sign = _sign;
            int last = -1;
            for (int begin = 0, rank = 1; begin < tail && sources > 0; rank++)
            {
                (begin, tail) = (tail, Expand(begin, tail, rank));
                for (int at = begin; at < tail; at++)
                {
                    int source = sign * excess[queue[at]] > noise[queue[at]] ? 1 : 0;
                    sources -= source;
                    last += (at - last) & -source;
                }
            }

            return (last, sources > 0 ? tail : 0);
        }
    }

    /// <summary>Queues the new neighbours of one rank, without a branch that would depend on them.</summary>
    [MethodImpl(Hot.Loop)]
    private int Expand(nint begin, nint end, int rank)
    {
        fixed (int* distance = _distance, queue = _queue, first = network.First)
        fixed (uint* links = network.Links)
        {
            int* tail = queue + end;
            uint room = _sign > 0 ? RoomIn : RoomOut;
            for (int* at = queue + begin, stop = tail; at < stop; at++)
            {
                if (at + Ahead < tail)
                    Prefetch.At(links + first[at[Ahead]]);
                for (uint* link = links + first[*at], last = links + first[*at + 1]; link < last; link++)
                {
                    uint head = *link >> HeadShift;
                    int old = distance[head], take = ((*link & room) != 0 ? 1 : 0) & (old == Far ? 1 : 0);
                    distance[head] = old ^ ((old ^ rank) & -take);
                    *tail = (int)head;
                    tail += take;
                }
            }

            return (int)(tail - queue);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Push(int sinks, int last)
    {
        fixed (int* distance = _distance, queue = _queue, first = network.First)
        fixed (uint* links = network.Links)
        fixed (double* excess = network.Excess)
        {
            double sign = _sign;
            uint room = _sign > 0 ? RoomOut : RoomIn;
            for (int at = last; at >= sinks; at--)
            {
                int v = queue[at];
                double amount = sign * excess[v];
                if (amount <= 0)
                    continue;
                for (int arc = first[v], end = first[v + 1], nearer = distance[v] - 1; arc < end; arc++)
                {
                    uint head = links[arc] >> HeadShift;
                    if (((links[arc] & room) == 0) | (distance[head] != nearer))
                        continue;
                    double moved = Move(arc, amount, _sign);
                    excess[head] += sign * moved;
                    if ((amount -= moved) == 0)
                        break;
                }

                excess[v] = sign * amount;
                if (amount > 0)
                    _blocked.Enqueue(v);
            }
        }
    }

    /// <summary>
    /// Discharges blocked vertices to their lowest-ranked open neighbours, until they reach sinks or the budget is spent.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Detour(long budget)
    {
        int[] distance = _distance, first = network.First;
        uint[] links = network.Links;
        double[] excess = network.Excess;
        uint room = _sign > 0 ? RoomOut : RoomIn;
        while (budget > 0 && _blocked.TryDequeue(out int v))
        {
            uint rank = Far;
            for (int arc = first[v]; arc < first[v + 1]; arc++)
                rank = Math.Min(rank, (links[arc] & room) == 0 ? Far : (uint)distance[links[arc] >> HeadShift]);
            budget -= 1 + first[v + 1] - first[v];
            if (rank == Far)
                continue;
            double amount = _sign * excess[v];
            for (int arc = first[v]; amount > 0 && arc < first[v + 1]; arc++)
            {
                uint head = links[arc] >> HeadShift;
                if (((links[arc] & room) == 0) | (distance[head] != rank))
                    continue;
                double moved = Move(arc, amount, _sign), before = _sign * excess[head];
                (excess[head], amount) = (_sign * (before + moved), amount - moved);
                if (rank > 0 && before <= 0 && before + moved > 0)
                    _blocked.Enqueue((int)head);
            }

            (distance[v], excess[v]) = ((int)rank + 1, _sign * amount);
            if (amount > 0)
                _blocked.Enqueue(v);
        }

        _blocked.Clear();
    }

    /// <summary>Moves as much of the amount along an arc as fits. An edge that fills gets exactly its capacity.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Move(int arc, double amount, int sign)
    {
        int edge = (int)network.Edges[arc], e = edge & int.MaxValue;
        ref double stored = ref graph.Flow[e];
        double direction = ((edge >> 31) | 1) * sign, capacity = graph.InnerCapacity(e), before = direction * stored;
        double after = double.MinNative(before + amount, capacity);
        stored = direction * after;
        if ((after < capacity) & (before > -capacity))
            return amount;
        network.SetRoom(arc, sign * after, capacity);
        return after < capacity ? amount : double.MinNative(amount, capacity - before);
    }
}
