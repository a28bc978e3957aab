using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;
using DistributedGfl.Losses;

namespace DistributedGfl.Admm;

/// <summary>The proximal map of short sums of absolute values, for a slice of vertices at once.</summary>
internal sealed unsafe class KnotStep<T, TLanes> : IRemainderStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    /// <summary>With more knots than this, a binary search for each vertex is quicker.</summary>
    private const int MostKnots = 8;

    private readonly Planes<T> _steepest, _places, _jumps;
    private readonly int _depth;

    private KnotStep(Workspace work, Scaling scaling, IEdgeLayout<T> layout, Terms terms, int depth)
    {
        int count = work.VertexCount, width = work.Width;
        (_steepest, _places, _jumps, _depth) = (new(count, width), new(count, width * depth), new(count, width * depth), depth);
        work.Team.Ranges(count, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (int i = begin * width; i < end * width; i++)
            {
                int at = layout.Position(i / width), k = i % width, plane = k * depth;
                var knots = terms[i];
                _steepest[k][at] = Real.As<T>(knots.IsEmpty ? 0 : -knots[0].Before / scaling.FlowUnit);
                foreach (var knot in knots)
                {
                    _places[plane][at] = Real.As<T>((knot.At - scaling.Survey.Centre[k]) / scaling.Survey.Spread);
                    _jumps[plane++][at] = Real.As<T>((knot.After - knot.Before) / scaling.FlowUnit);
                }
            }
        });
    }

    /// <summary>The step, or null if a list is long or bends.</summary>
    public static KnotStep<T, TLanes>? For(Workspace work, Scaling scaling, IEdgeLayout<T> layout, Terms terms)
    {
        int depth = 1;
        for (int i = 0; i < terms.Masses.Length; i++)
            depth = Math.Max(depth, terms[i].Length);
        bool suits = depth <= MostKnots
            && Array.TrueForAll(terms.Knots, knot => knot.Curvature == 0 && Math.Abs(knot.Before) < 1e4 * scaling.FlowUnit);
        return suits ? new(work, scaling, layout, terms, depth) : null;
    }

    public void Apply(int begin, int end, Planes<T> x, Planes<T> give, int width)
    {
        for (int k = 0; k < width; k++)
        {
            VertexStep<T, TLanes>.Thresholds(
                x[k], give[k], _steepest[k], _places[k * _depth], _jumps[k * _depth], _places.Stride, _depth, begin, end);
        }
    }
}
