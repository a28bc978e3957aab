using DistributedGfl.Recovery;

namespace DistributedGfl.Blocks;

/// <summary>A block's share of a solution.</summary>
/// <param name="GlobalIds">The problem's number for each vertex, or null if that is its own.</param>
/// <param name="Values">The fit, vertex by vertex.</param>
/// <param name="Regions">The region of each vertex within the block, numbered in the order of their first vertices.</param>
/// <param name="Joins">Pairs of the problem's vertices, one here and one elsewhere, that lie in one region.</param>
internal sealed record BlockFit(int[]? GlobalIds, double[] Values, int[] Regions, int[] Joins)
{
    /// <summary>Finds the connected sets of identical values. It overwrites the joined edges, so it ends a block's work.</summary>
    public static BlockFit Of(Workspace work, Regions regions, double[] fit)
    {
        var block = work.Block;
        var (sources, targets, _, count) = block.Edges;
        int width = work.Width;
        bool[] joined = work.Joined;
        work.Team.Ranges(count, (begin, end) =>
        {
            for (int e = begin; e < end; e++)
                joined[e] = width == 1 ? fit[sources[e]] == fit[targets[e]] : AreEqual(fit, sources[e], fit, targets[e], width);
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

        return new BlockFit(block.GlobalIds, fit, regions.Label, [.. joins]);
    }

    private static bool AreEqual(double[] left, int s, double[] right, int t, int width) =>
        left.AsSpan(s * width, width).SequenceEqual(right.AsSpan(t * width, width));
}
