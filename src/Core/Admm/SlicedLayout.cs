using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;
using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>
/// Any graph, in sliced ELLPACK form. Vertices are sorted by degree within each unit and taken a slice at a time, a lane each.
/// Both ends of an edge keep its dual and compute the same step with opposite signs, so nothing is scattered and threads share no
/// writes. A hub would leave the other lanes of its slice idle, so its arcs fill slices of their own.
/// </summary>
internal sealed unsafe class SlicedLayout<T, TLanes> : IEdgeLayout<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private const int Slice = Planes.Slice, HubDegree = 32;

    private readonly Workspace _work;
    private readonly Scaling _scaling;
    private readonly int[] _position;
    private readonly Unit[] _units;
    private readonly Planes<int> _heads;
    private readonly EdgeSlots<T> _slots;

    public SlicedLayout(Workspace work, Scaling scaling, bool resume)
    {
        (_work, _scaling) = (work, scaling);
        _position = GC.AllocateUninitializedArray<int>(work.VertexCount);
        _units = work.Team.Map(_position.Length, Arrange);
        long total = 0;
        foreach (var unit in _units)
            (unit.Start, total) = ((nint)total, total + unit.First[^1]);
        _heads = new Planes<int>(total);
        _slots = scaling.NewSlots<T>(total, capacitiesVary: work.Edges.Weights is not null);
        foreach (int reach in work.Team.Map(_position.Length, (begin, end) => Fill(begin, end, resume ? 1 : 0)))
            Reach = Math.Max(Reach, reach);
    }

    public int Margin => 0;

    public int Reach { get; }

    public int Position(int v) => _position[v];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void StepDuals(int begin, int end, Planes<T> x, Planes<T> outflow, T rho)
    {
        var unit = _units[begin / Team.Grain];
        int[] first = unit.First;
        T* values = x[0], sums = outflow[0];
        int run = 0;
        for (int at = begin; at < end; at += Slice, run++)
        {
            DualStep<T, TLanes>.Arcs(
                values + at, sums + at, x.Stride, values, x.Stride, _heads[0], _slots, unit.Start + first[run], unit.Start + first[run + 1], rho);
        }

        if (unit.Hubs is not { } scratch)
            return;
        int width = _slots.Width;
        for (int hub = begin; run + 1 < first.Length; hub++, run++)
        {
            for (int k = 0; k < width; k++)
                new Span<T>(scratch[k], Slice).Fill(x[k][hub]);
            DualStep<T, TLanes>.Arcs(
                scratch[0], scratch[width], scratch.Stride, values, x.Stride, _heads[0], _slots, unit.Start + first[run], unit.Start + first[run + 1], rho);
            for (int k = 0; k < width; k++)
            {
                T sum = T.Zero;
                foreach (T lane in new Span<T>(scratch[width + k], Slice))
                    sum += lane;
                outflow[k][hub] = sum;
            }
        }
    }

    public void SumDuals(int begin, int end, Planes<T> outflow)
    {
        // The dual step has summed them already.
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Publish(int begin, int end)
    {
        var unit = _units[begin / Team.Grain];
        int[] firstOut = _work.Incidence.FirstOut;
        for (int v = begin; v < end; v++)
        {
            var (slot, stride) = unit.ArcsOf(_position[v] - begin);
            for (int e = firstOut[v], pair = _scaling.PairEdge?[v] ?? -1; e < firstOut[v + 1]; e++)
            {
                if (e == pair)
                    continue;
                _scaling.Publish(_slots, slot, e, _work.InnerCapacity(e));
                slot += stride;
            }
        }
    }

    /// <summary>Sorts a unit's vertices by falling degree, and measures its slices.</summary>
    private Unit Arrange(int begin, int end)
    {
        Span<int> next = stackalloc int[HubDegree + 2], degrees = stackalloc int[Team.Grain], sorted = stackalloc int[Team.Grain];
        var incidence = _work.Incidence;
        for (int v = begin; v < end; v++)
        {
            int degree = _scaling.Degree(v);
            for (int i = incidence.FirstIn[v + 1] - 1; i >= incidence.FirstIn[v] && incidence.Entering[i] >= _work.Edges.Count; i--)
                degree--;
            degrees[v - begin] = degree;
            next[HubDegree + 1 - Math.Min(degree, HubDegree)]++;
        }

        int hubs = next[1], slices = (end - begin + Slice - 1) / Slice;
        for (int rank = 1; rank < next.Length; rank++)
            next[rank] += next[rank - 1];
        for (int v = begin; v < end; v++)
        {
            int place = next[HubDegree - Math.Min(degrees[v - begin], HubDegree)]++;
            (_position[v], sorted[place]) = (begin + place, degrees[v - begin]);
        }

        int[] first = new int[slices + hubs + 1];
        for (int s = 0; s < slices; s++)
            first[s + 1] = first[s] + (hubs >= (s + 1) * Slice ? 0 : Slice * sorted[Math.Max(hubs, s * Slice)]);
        for (int h = 0; h < hubs; h++)
            first[slices + h + 1] = checked(first[slices + h] + (int)Planes.Padded(sorted[h]));
        return new Unit(first, slices, hubs == 0 ? null : new Planes<T>(Slice, 2 * _work.Width));
    }

    /// <summary>Fills a unit's slots, and returns how many units away its edges lead.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Fill(int begin, int end, int direction)
    {
        var unit = _units[begin / Team.Grain];
        int[] first = unit.First, position = _position;
        int* heads = _heads[0];

        // An unused slot leads back to its own vertex, so its dual stays zero.
        for (int run = 0; run + 1 < first.Length; run++)
        {
            for (int i = first[run]; i < first[run + 1]; i++)
                heads[unit.Start + i] = begin + (run < unit.Slices ? (run * Slice) + (i & (Slice - 1)) : run - unit.Slices);
        }

        var (sources, targets, _, innerCount) = _work.Edges;
        int[] firstOut = _work.Incidence.FirstOut, firstIn = _work.Incidence.FirstIn, entering = _work.Incidence.Entering;
        for (int v = begin; v < end; v++)
        {
            var (slot, stride) = unit.ArcsOf(position[v] - begin);
            int pair = _scaling.PairEdge?[v] ?? -1;
            for (int e = firstOut[v]; e < firstOut[v + 1]; e++)
            {
                if (e == pair)
                    continue;
                heads[slot] = position[targets[e]];
                _scaling.Fill(_slots, slot, e, direction);
                slot += stride;
            }

            for (int i = firstIn[v]; i < firstIn[v + 1]; i++)
            {
                int e = entering[i];
                if (e == pair || e >= innerCount)
                    continue;
                heads[slot] = position[sources[e]];
                _scaling.Fill(_slots, slot, e, -direction);
                slot += stride;
            }
        }

        // Every edge is an arc at both its ends, so it is enough to look upwards.
        int highest = begin;
        for (int i = 0; i < first[^1]; i++)
            highest = Math.Max(highest, heads[unit.Start + i]);
        return (highest - begin) / Team.Grain;
    }

    /// <summary>The runs of slots of one unit: one for each slice, then one for each hub, which are the unit's first vertices.</summary>
    /// <param name="First">Where each run starts, counted from <see cref="Start"/>.</param>
    /// <param name="Slices">How many of the runs are slices.</param>
    /// <param name="Hubs">Room for a hub's value in every lane and for the lanes' sums, if there are hubs.</param>
    private sealed record Unit(int[] First, int Slices, Planes<T>? Hubs)
    {
        public nint Start { get; set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (nint Slot, int Stride) ArcsOf(int place) =>
            place < First.Length - 1 - Slices ? (Start + First[Slices + place], 1) : (Start + First[place / Slice] + (place & (Slice - 1)), Slice);
    }
}
