using System.Runtime.CompilerServices;
using DistributedGfl.Recovery;

namespace DistributedGfl.Blocks;

/// <summary>A block's share of a solution.</summary>
/// <param name="GlobalIds">The problem's number for each vertex, or null if that is its own.</param>
/// <param name="Values">The fit, vertex by vertex.</param>
/// <param name="Regions">The region of each vertex within the block, numbered in the order of their first vertices.</param>
/// <param name="Joins">Pairs of the problem's vertices, one here and one elsewhere, that lie in one region.</param>
internal sealed record BlockFit(int[]? GlobalIds, double[] Values, int[] Regions, int[] Joins)
{
    /// <summary>The flow that gave the bound, if the settings keep it.</summary>
    public double[]? Flow { get; init; }

    /// <summary>As <see cref="Block.EdgeIds"/>.</summary>
    public int[]? EdgeIds { get; init; }

    /// <summary>Finds the connected sets of identical values. It overwrites the joined edges, so it ends a block's work.</summary>
    public static BlockFit Of(Workspace work, Regions regions, double[] fit, double[]? flow)
    {
        if (work.Loss.Observed is { } observed)
            BlankWhereNoDataReaches(work, regions, fit, [.. observed]);
        var block = work.Block;
        var (sources, targets, _, count) = block.Edges;
        int width = work.Width;
        bool[] joined = work.Joined;
        work.Team.Ranges(count, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (int e = begin; e < end; e++)
                joined[e] = width == 1 ? fit[sources[e]].Equals(fit[targets[e]]) : AreEqual(fit, sources[e], fit, targets[e], width);
        });
        regions.Number();

        List<int> joins = [];
        if (block.GlobalIds is { } ids)
        {
            double[] halo = work.Peers.Halo<double>(fit, width);
            int[] haloIds = work.Peers.Halo<int>(ids, 1);
            for (int c = 0; c < haloIds.Length; c++)
            {
                int v = block.Border.Vertices[c];
                if (ids[v] < haloIds[c] && AreEqual(fit, v, halo, c, width))
                    joins.AddRange(ids[v], haloIds[c]);
            }
        }

        return new BlockFit(block.GlobalIds, fit, regions.Label, [.. joins]) { Flow = flow, EdgeIds = block.EdgeIds };
    }

    /// <summary>This fit, of the given lambda, as the start of another solve of the same block.</summary>
    public BlockStart AsStart(double lambda) => new(Values, Flow, Flow is null ? 0 : lambda);

    /// <summary>A component has data if its mean of <paramref name="observed"/> is above zero.</summary>
    private static void BlankWhereNoDataReaches(Workspace work, Regions regions, double[] fit, double[] observed)
    {
        for (int e = 0; e < work.Joined.Length; e++)
            work.Joined[e] = work.Capacity(e) > 0;
        regions.Find();
        RegionAveraging.Flatten(work, regions, observed);
        for (int i = 0; i < fit.Length; i++)
            fit[i] = observed[i] > 0 || work.Loss.Observed![i] > 0 ? fit[i] : double.NaN;
    }

    private static bool AreEqual(double[] left, int s, double[] right, int t, int width) =>
        left.AsSpan(s * width, width).SequenceEqual(right.AsSpan(t * width, width));
}
