using DistributedGfl.Storage;

namespace DistributedGfl.Coordination;

/// <summary>The coordinator's part of region averaging: the weighted mean of the levels of each region's pieces.</summary>
internal static class CrossingMeans
{
    public static Action<int, Stream> Answer(IReadOnlyList<Stream> reports)
    {
        var pieces = new PieceGraph(reports);
        double[] masses = PieceGraph.TakeJoined<double>(reports), levels = PieceGraph.TakeJoined<double>(reports);
        int width = levels.Length / Math.Max(1, masses.Length);
        for (int k = 0; k < width; k++)
        {
            // A running mean is exact where the levels agree.
            double[] mean = new double[pieces.RegionCount], mass = new double[pieces.RegionCount];
            for (int piece = 0; piece < masses.Length; piece++)
            {
                int region = pieces.Region[piece];
                mass[region] += masses[piece];
                mean[region] += masses[piece] / mass[region] * (levels[(piece * width) + k] - mean[region]);
            }

            for (int piece = 0; piece < masses.Length; piece++)
                levels[(piece * width) + k] = mean[pieces.Region[piece]];
        }

        return (block, answer) =>
            answer.PutArray<double>(levels.AsSpan((pieces.FirstPiece[block] * width)..(pieces.FirstPiece[block + 1] * width)));
    }
}
