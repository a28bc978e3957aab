using System.Diagnostics;

namespace DistributedGfl.Structured;

/// <summary>
/// The sliding windows of an image. A batch of them is one graph with a component for each, which <see cref="Solver"/> solves.
/// </summary>
internal sealed class Patches(Raster raster, double[] pixels, double[]? strength, int rows, int columns)
{
    private const int PixelsInBatch = 1 << 17;

    private readonly Edge[] _edges = [.. Graph.Grid(rows, columns).Edges];
    private readonly int _size = rows * columns, _across = raster.Columns - columns + 1;

    public (Outcome Outcome, double[] Fit) Solve(double lambda, double sparsity, SolverOptions options, CancellationToken cancellation)
    {
        long began = Stopwatch.GetTimestamp();
        int width = raster.Channels;
        double[] sums = new double[pixels.Length];
        int[] covers = new int[raster.Pixels];
        var total = new Outcome(SolveStatus.Optimal, 0, 0, lambda, 0, options.ChosenMethod, 1);
        foreach (int[] batch in Enumerable.Range(0, (raster.Rows - rows + 1) * _across).Chunk(Math.Max(1, PixelsInBatch / _size)))
        {
            int[] pixelOf = [.. batch.SelectMany(patch => Enumerable.Range(0, _size).Select(at => PixelOf(patch, at)))];
            var data = new Observations(width, Losses.Rows.Select(pixels, width, pixelOf), null, null);
            var left = options.TimeLimit - Stopwatch.GetElapsedTime(began);
            var part = Solver.Solve(
                new Problem(GraphOf(pixelOf), data, lambda, new Model { Sparsity = sparsity }),
                options with { TimeLimit = left <= TimeSpan.Zero ? TimeSpan.FromTicks(1) : left },
                null,
                cancellation);
            for (int v = 0; v < pixelOf.Length; covers[pixelOf[v++]]++)
            {
                for (int k = 0; k < width; k++)
                    sums[(pixelOf[v] * width) + k] += part.Values.Span[(v * width) + k];
            }

            total = total with
            {
                Status = part.Status == SolveStatus.Optimal ? total.Status : part.Status,
                Objective = total.Objective + part.Objective,
                Bound = total.Bound + part.Bound,
                Iterations = Math.Max(total.Iterations, part.Iterations),
            };
        }

        return (total, [.. sums.Select((sum, at) => sum / covers[at / width])]);
    }

    private int PixelOf(int patch, int at) => (((patch / _across) + (at / columns)) * raster.Columns) + (patch % _across) + (at % columns);

    private Graph GraphOf(int[] pixelOf)
    {
        var copies = Enumerable.Range(0, pixelOf.Length / _size);
        int[] sources = [.. copies.SelectMany(patch => _edges.Select(edge => (patch * _size) + edge.Source))];
        int[] targets = [.. copies.SelectMany(patch => _edges.Select(edge => (patch * _size) + edge.Target))];
        double[]? weights = strength is null
            ? null
            : [.. sources.Zip(targets, (s, t) => Gradient.Weight(strength, pixelOf[s], pixelOf[t]))];
        return Graph.Adopt(pixelOf.Length, new(sources, targets, weights, sources.Length), DuplicateEdges.Refuse);
    }
}
