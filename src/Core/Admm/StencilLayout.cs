using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;
using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>
/// Grids. Slot v of a band is the edge from v to v + offset, with a capacity of zero where there is none, so that an iteration
/// streams through memory and reads no edge list.
/// </summary>
internal sealed unsafe class StencilLayout<T, TLanes> : IEdgeLayout<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly Workspace _work;
    private readonly Scaling _scaling;
    private readonly int[] _offsets;
    private readonly EdgeSlots<T>[] _bands;

    public StencilLayout(Workspace work, Scaling scaling, int[] offsets, bool resume)
    {
        (_work, _scaling, _offsets) = (work, scaling, offsets);
        _bands = new EdgeSlots<T>[offsets.Length];
        for (int b = 0; b < offsets.Length; b++)
            _bands[b] = scaling.NewSlots<T>(work.VertexCount, capacitiesVary: true, offsets[b]);
        work.Team.Ranges(work.VertexCount, (begin, end) => Fill(begin, end, resume ? 1 : 0));
    }

    public int Margin => _offsets[^1];

    public int Reach => Team.Units(Margin);

    /// <summary>
    /// Whether <see cref="Outflow"/> can stand in for <see cref="SumDuals"/>, which saves a plane its way through the cache.
    /// </summary>
    public bool HasFewBands => _bands.Length is 2 or 3;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Outflow<T> Outflow(int k) =>
        new(_bands[0].Dual[k], _bands[1].Dual[k], _bands.Length == 3 ? _bands[2].Dual[k] : null, _offsets[0], _offsets[1], _offsets[^1]);

    public int Position(int v) => v;

    public void StepDuals(int begin, int end, Planes<T> x, Planes<T> outflow, T rho)
    {
        for (int b = 0; b < _bands.Length; b++)
            DualStep<T, TLanes>.Band(x[0], x[0] + _offsets[b], x.Stride, _bands[b], begin, end, rho);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumDuals(int begin, int end, Planes<T> outflow)
    {
        for (int k = 0; k < _work.Width; k++)
        {
            T* sum = outflow[k];
            for (int b = 0; b < _bands.Length; b++)
            {
                T* leaving = _bands[b].Dual[k], entering = leaving - _offsets[b];
                for (nint i = begin; i < end; i += TLanes.Count)
                {
                    var net = TLanes.Load(leaving + i) - TLanes.Load(entering + i);
                    TLanes.Store(sum + i, b == 0 ? net : TLanes.Load(sum + i) + net);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Publish(int begin, int end)
    {
        int[] sources = _work.Edges.Sources, targets = _work.Edges.Targets;
        for (int e = _work.Incidence.FirstOut[begin], last = _work.Incidence.FirstOut[end]; e < last; e++)
            _scaling.Publish(Band(targets[e] - sources[e]), sources[e], e, _work.InnerCapacity(e));
    }

    [MethodImpl(Hot.Loop)]
    private void Fill(int begin, int end, int direction)
    {
        int[] sources = _work.Edges.Sources, targets = _work.Edges.Targets;
        for (int e = _work.Incidence.FirstOut[begin], last = _work.Incidence.FirstOut[end]; e < last; e++)
            _scaling.Fill(Band(targets[e] - sources[e]), sources[e], e, direction);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private EdgeSlots<T> Band(int offset)
    {
        int b = 0;
        while (_offsets[b] != offset)
            b++;
        return _bands[b];
    }
}
