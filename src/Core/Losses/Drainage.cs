using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Losses;

/// <summary>
/// Tightens the bound where vectors are missing. A net outflow there adds to the gap in proportion, and elsewhere only by its square. So
/// a few steps of projected gradient pass it on to the vertices that have data. The iteration keeps its own duals, and is not affected.
/// </summary>
internal static class Drainage
{
    private const int Rounds = 12;

    /// <summary>The share of a vertex's outflow that its edges take off it in a round. From 1 on, rounds could oscillate.</summary>
    private const double Step = 0.9;

    /// <summary>Changes the block's flow, which stays feasible. All blocks call it together.</summary>
    public static void Run(Workspace work, double[] observed)
    {
        int width = work.Width;
        double[] surplus = new double[observed.Length];
        for (int round = 0; round < Rounds; round++)
        {
            work.Team.Ranges(work.VertexCount, [MethodImpl(Hot.Loop)] (begin, end) =>
            {
                for (int v = begin, i = v * width; v < end; v++)
                {
                    for (int k = 0; k < width; k++, i++)
                        surplus[i] = observed[i] > 0 ? 0 : Step * work.Outflow(v, k, width) / Math.Max(1, work.Incidence.Degree(v));
                }
            });
            double[] halo = work.Peers.Halo<double>(surplus, width);
            work.Team.Ranges(work.Block.EdgeCount, (begin, end) => PassOn(work, surplus, halo, begin, end));
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void PassOn(Workspace work, double[] surplus, double[] halo, int begin, int end)
    {
        int width = work.Width;
        for (int e = begin, c = e - work.Edges.Count; e < end; e++, c++)
        {
            var flow = work.Flow.AsSpan(e * width, width);
            var from = c < 0 ? surplus.AsSpan(work.Edges.Sources[e] * width) : halo.AsSpan(c * width);
            var to = surplus.AsSpan((c < 0 ? work.Edges.Targets[e] : work.Block.Border.Vertices[c]) * width);
            double square = 0, capacity = work.Capacity(e);
            for (int k = 0; k < flow.Length; k++)
                square += (flow[k] -= from[k] - to[k]) * flow[k];
            double shrinkage = Math.Sqrt(square) is var length && length > capacity ? capacity / length : 1;
            foreach (ref double part in flow)
                part *= shrinkage;
        }
    }
}
