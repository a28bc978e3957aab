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
    private readonly Planes<int> _partner;
    private readonly EdgeSlots<T> _slots;

    public MatchedPairs(Workspace work, Scaling scaling, IEdgeLayout<T> layout)
    {
        (_work, _scaling) = (work, scaling);
        var block = work.Block;
        Target = new Planes<T>(block.VertexCount, work.Width);
        _partner = new Planes<int>(block.VertexCount);
        _slots = scaling.NewSlots<T>(block.VertexCount, capacitiesVary: block.Edges.Weights is not null);
        int* partner = _partner[0];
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
    public Planes<T> Target { get; }

    public void Step(int begin, int end, Planes<T> x, Planes<T> give) =>
        VertexStep<T, TLanes>.Pairs(x[0], Target[0], x.Stride, give[0], _partner[0], _slots, begin, end);

    public void Publish(IEdgeLayout<T> layout) => _work.Team.Ranges(_work.Block.Matching.Length, (begin, end) =>
    {
        foreach (int e in _work.Block.Matching.AsSpan(begin..end))
            _scaling.Publish(_slots, layout.Position(_work.Edges.Sources[e]), e, _work.InnerCapacity(e));
    });
}
