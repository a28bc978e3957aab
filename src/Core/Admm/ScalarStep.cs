using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;
using DistributedGfl.Threading;

namespace DistributedGfl.Admm;

/// <summary>The proximal map of any loss, a vertex at a time and in the data's units.</summary>
internal sealed unsafe class ScalarStep<T>(Workspace work, Scaling scaling, IEdgeLayout<T> layout) : IRemainderStep<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A point for each unit, a cache line apart.</summary>
    private readonly double[] _points = new double[Team.Units(work.VertexCount) * (work.Width + 16)];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(int begin, int end, Planes<T> x, Planes<T> give, int width)
    {
        var point = _points.AsSpan(begin / Team.Grain * (width + 16), width);
        var (terms, proximal, centre) = (work.Loss.Terms, work.Loss.Proximal, scaling.Survey.Centre);
        double spread = scaling.Survey.Spread, perSpread = 1 / spread, mass = scaling.Survey.MeanMass;
        for (int v = begin; v < Math.Min(end, work.VertexCount); v++)
        {
            int at = layout.Position(v);
            for (int k = 0; k < width; k++)
                point[k] = centre[k] + (spread * Real.Widen(x[k][at]));
            proximal?.Apply(v, mass / Real.Widen(give[0][at]), point);
            for (int k = 0; k < width; k++)
            {
                double moved = terms?.Prox((v * width) + k, mass / Real.Widen(give[k][at]), point[k]) ?? point[k];
                x[k][at] = Real.As<T>((moved - centre[k]) * perSpread);
            }
        }
    }
}
