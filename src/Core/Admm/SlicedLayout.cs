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

    /// <summary>The values of so many vertices to either side stay in the cache.</summary>
    private const int Near = 1 << 18;

    private readonly Workspace _work;
    private readonly Scaling _scaling;
    private readonly int[] _position;
    private readonly Unit[] _units;
    private readonly Planes<int> _heads;
    private readonly EdgeSlots<T> _slots;

    public SlicedLayout(Workspace work, Scaling scaling, bool resume)
    {
        (_work, _scaling) = (work, scaling);
        _position = work.Arena.Take<int>(work.VertexCount);
        _units = work.Team.Map(_position.Length, Arrange);
        long total = 0;
        foreach (var unit in _units)
        {
            foreach (ref long first in unit.First.AsSpan())
                first += total;
            total = unit.First[^1];
        }

        _heads = new Planes<int>(total, margin: DualStep<T, TLanes>.HeadsAhead, arena: work.Arena);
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
        DualStep<T, TLanes>.Arcs(x[0] + begin, outflow[0] + begin, x.Stride, x, Runs(unit, ..(unit.Slices + 1)), _slots, rho);
        if (unit.Hubs is not { } scratch)
            return;
        int width = _slots.Width, hubs = unit.HubCount;
        for (int k = 0; k < width; k++)
        {
            T* values = x[k] + begin, lanes = scratch[k];
            for (int at = 0; at < hubs * Slice; at += TLanes.Count)
                TLanes.Store(lanes + at, TLanes.Of(values[at / Slice]));
        }

        DualStep<T, TLanes>.Arcs(scratch[0], scratch[width], scratch.Stride, x, Runs(unit, unit.Slices..), _slots, rho);
        for (int k = 0; k < width; k++)
        {
            T* lanes = scratch[width + k], sums = outflow[k] + begin;
            for (int hub = 0; hub < hubs; hub++, lanes += Slice)
                sums[hub] = SumOfFour(lanes) + SumOfFour(lanes + 4) + (SumOfFour(lanes + 8) + SumOfFour(lanes + 12));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static T SumOfFour(T* terms) => terms[0] + terms[1] + (terms[2] + terms[3]);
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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ArcRuns Runs(Unit unit, Range runs) => new(_heads[0], unit.First.AsSpan(runs), unit.IsScattered);

    /// <summary>Sorts a unit's vertices by falling degree, and measures its slices.</summary>
    [MethodImpl(Hot.Loop)]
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

        long[] first = new long[slices + hubs + 1];
        for (int s = 0; s < slices; s++)
            first[s + 1] = first[s] + (hubs >= (s + 1) * Slice ? 0 : Slice * sorted[Math.Max(hubs, s * Slice)]);
        for (int h = 0; h < hubs; h++)
            first[slices + h + 1] = first[slices + h] + Planes.Padded(sorted[h]);
        return new Unit(first, slices, hubs == 0 ? null : new Planes<T>(hubs * Slice, 2 * _work.Width));
    }

    /// <summary>Fills a unit's slots, and returns how many units away its edges lead.</summary>
    [MethodImpl(Hot.Loop)]
    private int Fill(int begin, int end, int direction)
    {
        var unit = _units[begin / Team.Grain];
        long[] first = unit.First;
        int[] position = _position;
        int* heads = _heads[0];

        // An unused slot leads back to its own vertex, so its dual stays zero.
        for (int run = 0; run + 1 < first.Length; run++)
        {
            for (long i = first[run]; i < first[run + 1]; i++)
                heads[i] = begin + (run < unit.Slices ? (run * Slice) + (int)(i & (Slice - 1)) : run - unit.Slices);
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
        long far = 0;
        for (long i = first[0]; i < first[^1]; i++)
            (highest, far) = (Math.Max(highest, heads[i]), far + ((uint)(heads[i] - begin + Near) > 2 * Near ? 1 : 0));
        unit.IsScattered = far > (first[^1] - first[0]) / 8;
        return (highest - begin) / Team.Grain;
    }

    /// <summary>The runs of slots of one unit: one for each slice, then one for each hub, which are the unit's first vertices.</summary>
    /// <param name="First">Where each run starts.</param>
    /// <param name="Slices">How many of the runs are slices.</param>
    /// <param name="Hubs">Room for a hub's value in every lane and for the lanes' sums, if there are hubs.</param>
    private sealed record Unit(long[] First, int Slices, Planes<T>? Hubs)
    {
        public bool IsScattered { get; set; }

        public int HubCount { get; } = First.Length - 1 - Slices;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public (nint Slot, int Stride) ArcsOf(int place) =>
            place < HubCount ? ((nint)First[Slices + place], 1) : ((nint)First[place / Slice] + (place & (Slice - 1)), Slice);
    }
}
