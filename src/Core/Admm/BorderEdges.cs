using System.Numerics;
using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Kernels;
using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>
/// The iteration's edges to other blocks. Both blocks take an edge's dual step on the same two values, so only values travel.
/// </summary>
internal sealed unsafe class BorderEdges<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly Workspace _work;
    private readonly Scaling _scaling;
    private readonly EdgeSlots<T> _slots;
    private readonly Planes<T> _near, _far;
    private readonly T[] _message;
    private readonly int[] _positions, _byUnit, _firstOfUnit;

    public BorderEdges(Workspace work, Scaling scaling, IEdgeLayout<T> layout, bool resume)
    {
        (_work, _scaling) = (work, scaling);
        var border = work.Block.Border;
        _slots = scaling.NewSlots<T>(border.Count, capacitiesVary: border.Weights is not null);
        (_near, _far) = (new Planes<T>(border.Count, work.Width), new Planes<T>(border.Count, work.Width));
        _message = new T[border.Count * work.Width];
        _positions = new int[border.Count];
        for (int c = 0; c < border.Count; c++)
        {
            _positions[c] = layout.Position(border.Vertices[c]);
            scaling.Fill(_slots, c, work.Edges.Count + c, resume ? 1 : 0);
        }

        (_firstOfUnit, _byUnit) = Groups.Of(Array.ConvertAll(_positions, at => at / Team.Grain), Team.Units(work.VertexCount), work.Team);
    }

    /// <summary>Whether each unit of vertices has an edge on the border.</summary>
    public bool[] TouchedUnits()
    {
        bool[] touched = new bool[_firstOfUnit.Length - 1];
        for (int unit = 0; unit < touched.Length; unit++)
            touched[unit] = Touches(unit);
        return touched;
    }

    public bool Touches(int unit) => _firstOfUnit[unit + 1] > _firstOfUnit[unit];

    /// <summary>Starts this block's values on their way.</summary>
    public void Send(Planes<T> x)
    {
        int width = _slots.Width;
        for (int k = 0; k < width; k++)
        {
            T* values = x[k], near = _near[k];
            for (int c = 0; c < _positions.Length; c++)
                _message[(c * width) + k] = near[c] = values[_positions[c]];
        }

        _work.Peers.Send<T>(_message, width);
    }

    /// <summary>Waits for the neighbours' values, and takes the dual step.</summary>
    public void StepDuals(T rho)
    {
        int width = _slots.Width;
        _work.Peers.Receive<T>(_message, width);
        for (int k = 0; k < width; k++)
        {
            T* far = _far[k];
            for (int c = 0; c < _positions.Length; c++)
                far[c] = _message[(c * width) + k];
        }

        DualStep<T, TLanes>.Band(_far[0], _near[0], _near.Stride, _slots, 0, (nint)Planes.Padded(_positions.Length), rho);
    }

    /// <summary>Adds the border's share to the outflow of one unit of vertices.</summary>
    public void SumDuals(int unit, Planes<T> outflow)
    {
        for (int k = 0; k < _slots.Width; k++)
        {
            T* sums = outflow[k], duals = _slots.Dual[k];
            for (int i = _firstOfUnit[unit]; i < _firstOfUnit[unit + 1]; i++)
                sums[_positions[_byUnit[i]]] -= duals[_byUnit[i]];
        }
    }

    public void Publish()
    {
        for (int c = 0, e = _work.Edges.Count; c < _positions.Length; c++, e++)
            _scaling.Publish(_slots, c, e, _work.Capacity(e));
    }
}
