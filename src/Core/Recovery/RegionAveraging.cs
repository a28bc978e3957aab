using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Storage;

namespace DistributedGfl.Recovery;

/// <summary>
/// Replaces values by their weighted mean on each region, which makes it exactly flat and usually much nearer the optimum.
/// </summary>
internal static class RegionAveraging
{
    private const int Batch = 256;

    /// <summary>Finds the regions of the block's flow, and averages a fit on them. Under the l1 norm each coordinate has its own.</summary>
    public static void Recover(Workspace work, Regions regions, double[] fit)
    {
        int width = work.Width, run = work.IsSeparable ? 1 : width;
        for (int k = 0; k < width; k += run)
        {
            for (int e = 0; run < width && e < work.Joined.Length; e++)
                work.Joined[e] = Math.Abs(work.Flow[(e * width) + k]) < work.Capacity(e);
            regions.Find();
            Flatten(work, regions, fit, k, k + run);
            work.Loss.Polish(work, regions, fit, k, k + run);
        }
    }

    public static void Flatten(Workspace work, Regions regions, double[] values) => Flatten(work, regions, values, 0, work.Width);

    /// <summary>Flattens the coordinates from first to last, the latter left out. All blocks call it together.</summary>
    public static void Flatten(Workspace work, Regions regions, double[] values, int first, int last)
    {
        work.Team.Each((regions.Count + Batch - 1) / Batch, (batch, _) =>
        {
            for (int region = batch * Batch, end = Math.Min(regions.Count, region + Batch); region < end; region++)
            {
                for (int k = first; k < last && regions.Size(region) > 1; k++)
                    Flatten(regions[region], values, k, work.Width, work.Weights);
            }
        });
        FlattenAcrossBlocks(work, regions, values, first, last);
    }

    /// <summary>Gives all pieces of a region their common mean. Each piece must be flat already.</summary>
    private static void FlattenAcrossBlocks(Workspace work, Regions regions, double[] values, int first, int last)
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
                masses[piece] += work.Weights?[v] ?? 1;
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
                for (int k = first; k < last; k++)
                    values[(v * width) + k] = levels[(piece * width) + k];
            }
        }
    }

    /// <summary>Sums differences from the first member, so that an offset in the data costs no digits.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Flatten(ReadOnlySpan<int> members, double[] values, int k, int width, double[]? weights)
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
