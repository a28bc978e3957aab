using DistributedGfl.Generating;
using DistributedGfl.Structured;

namespace DistributedGfl.Experiments;

/// <summary>
/// Dijkstra, Hanke, Koenen and Foraita, section 6: noise that grows from the centre to 0.25 in the corners, with its map as the
/// weights.
/// </summary>
internal static class Dijkstra
{
    private const int Rows = 456, Columns = 400;

    public static void Run(Notebook notebook)
    {
        double[] truth = Simulated.Scene(Rows, Columns);
        double[] map = [.. truth.Select((_, at) =>
            double.Hypot((at / Columns) - (Rows / 2.0), (at % Columns) - (Columns / 2.0)) / double.Hypot(Rows / 2.0, Columns / 2.0))];
        double[] noisy = [.. truth.Select((pixel, at) => pixel + (0.25 * map[at] * new SeededNumbers(1).Normal(at)))];
        var weighted = new ImageRestoration(Rows, Columns, noisy, map) { Sparsity = 0.001 };
        (string Name, double[] Pixels)[] images =
        [
            ("original", truth),
            ("noisy", noisy),
            ("median filter, 5 x 5", [.. noisy.Select((_, at) => Median(noisy, at / Columns, at % Columns))]),
            ("no map, lambda 0.1", new ImageRestoration(Rows, Columns, noisy).Solve(0.1).Values.ToArray()),
            ("patches, lambda 0.04", weighted.SolveInPatches(0.04, 5, 4).Values.ToArray()),
            ("patches, lambda 0.1", weighted.SolveInPatches(0.1, 5, 4).Values.ToArray()),
            ("whole image, lambda 0.1", weighted.Solve(0.1).Values.ToArray()),
            ("whole image, lambda 0.2", weighted.Solve(0.2).Values.ToArray()),
        ];
        notebook.Table("Radial noise: PSNR in dB", "Image", "All pixels", "The clear centre");
        foreach (var (name, pixels) in images[1..])
            notebook.Row(name, $"{Simulated.Psnr(truth, pixels):F1}", $"{Simulated.Psnr(Centre(truth), Centre(pixels)):F1}");
        notebook.Gallery("radial", Columns, images);

        IEnumerable<double> Centre(double[] pixels) => pixels.Where((_, at) => map[at] < 0.2);
    }

    private static double Median(double[] pixels, int row, int column) => Enumerable.Range(0, 25)
        .Select(k => pixels[(Math.Clamp(row - 2 + (k / 5), 0, Rows - 1) * Columns) + Math.Clamp(column - 2 + (k % 5), 0, Columns - 1)])
        .Order().ElementAt(12);
}
