using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Storage;

namespace DistributedGfl.Recovery;

/// <summary>Replaces values by their weighted mean on each region, which makes it exactly flat and usually much nearer the optimum.</summary>
internal static class RegionAveraging
{
    public static void Flatten(Workspace work, Regions regions, double[] values)
    {
        work.Team.Ranges(regions.Count, (begin, end) =>
        {
            for (int region = begin; region < end; region++)
            {
                if (regions.Size(region) > 1)
                    Flatten(regions[region], values, work.Width, work.Block.Weights);
            }
        });
        FlattenAcrossBlocks(work, regions, values);
    }

    /// <summary>Gives all pieces of a region their common mean. Each piece must be flat already.</summary>
    private static void FlattenAcrossBlocks(Workspace work, Regions regions, double[] values)
    {
        if (work.Settings.Blocks == 1)
            return;
        int width = work.Width;
        var pieces = new BorderPieces(work, regions);
        double[] masses = new double[pieces.Count], levels = new double[pieces.Count * width];
        for (int piece = 0; piece < pieces.Count; piece++)
        {
            var members = regions[pieces.RegionOfPiece[piece]];
            foreach (int v in members)
                masses[piece] += work.Block.Weights?[v] ?? 1;
            values.AsSpan(members[0] * width, width).CopyTo(levels.AsSpan(piece * width));
        }

        using var answer = work.Peers.Ask(Question.Average, report =>
        {
            pieces.Write(report);
            report.PutArray<double>(masses);
            report.PutArray<double>(levels);
        });
        levels = answer.TakeArray<double>();
        for (int piece = 0; piece < pieces.Count; piece++)
        {
            foreach (int v in regions[pieces.RegionOfPiece[piece]])
            {
                for (int k = 0; k < width; k++)
                    values[(v * width) + k] = levels[(piece * width) + k];
            }
        }
    }

    /// <summary>Sums differences from the first member, so that an offset in the data costs no digits.</summary>
    private static void Flatten(ReadOnlySpan<int> members, double[] values, int width, double[]? weights)
    {
        for (int k = 0; k < width; k++)
        {
            double origin = values[(members[0] * width) + k], sum = 0, mass = 0;
            foreach (int v in members)
            {
                double a = weights?[v] ?? 1;
                sum += a * (values[(v * width) + k] - origin);
                mass += a;
            }

            double level = origin + (sum / mass);
            foreach (int v in members)
                values[(v * width) + k] = level;
        }
    }
}
