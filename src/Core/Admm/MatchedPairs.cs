using System.Numerics;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;
using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>The edges of the matching, which the primal step solves exactly.</summary>
internal sealed unsafe class MatchedPairs<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    private readonly Workspace _work;
    private readonly Scaling _scaling;
    private readonly PairStep<T, TLanes> _step;
    private readonly EdgeSlots<T> _slots;

    public MatchedPairs(Workspace work, Scaling scaling, IEdgeLayout<T> layout, Coefficients<T> masses, Planes<T> stiffness)
    {
        (_work, _scaling) = (work, scaling);
        var block = work.Block;
        _slots = scaling.NewSlots<T>(block.VertexCount, capacitiesVary: block.Edges.Weights is not null);
        _step = new(
            new(block.VertexCount, work.Width, arena: work.Arena), new(block.VertexCount, arena: work.Arena), _slots, masses, stiffness);
        int* partner = _step.Partner[0];
        for (int at = 0; at < Planes.Padded(block.VertexCount); at++)
            partner[at] = at;
        foreach (int e in block.Matching)
        {
            int source = layout.Position(block.Edges.Sources[e]), target = layout.Position(block.Edges.Targets[e]);
            (partner[source], partner[target]) = (target, source);
            Reach = Math.Max(Reach, Math.Abs((source / Team.Grain) - (target / Team.Grain)));
            scaling.Fill(_slots, source, e, 1);
            scaling.Fill(_slots, target, e, -1);
        }
    }

    /// <summary>The most units that lie between two partners.</summary>
    public int Reach { get; }

    /// <summary>Where each vertex would go without its pair.</summary>
    public Planes<T> Target => _step.Target;

    /// <summary>Only the last step before <see cref="Publish"/> need store its duals.</summary>
    public void Step(int begin, int end, Planes<T> x, T rho, bool last)
    {
        if (_slots.Separable)
            _step.Scalars(x, begin, end, rho, last);
        else
            _step.Vectors(x, begin, end, rho);
    }

    public void Publish(IEdgeLayout<T> layout) => _work.Team.Ranges(_work.Block.Matching.Length, (begin, end) =>
    {
        foreach (int e in _work.Block.Matching.AsSpan(begin..end))
            _scaling.Publish(_slots, layout.Position(_work.Edges.Sources[e]), e, _work.InnerCapacity(e));
    });
}
