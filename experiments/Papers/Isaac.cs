using DistributedGfl.Structured;

namespace DistributedGfl.Experiments;

/// <summary>Isaac et al., section 4: each method takes its strengths from one training signal, and is scored on five others.</summary>
internal static class Isaac
{
    private const int Times = 300, Channels = 20, Tests = 5;

    private static readonly int[] Counts = [20, 60, 110];
    private static readonly (double Shortest, double Longest)[] Durations = [(0.1, 0.15), (0.5, 0.55), (1, 1)];
    private static readonly (double Lambda, double Sparsity)[] Fused = [(2, 0.1), (2, 1), (10, 0.1), (10, 1), (40, 0.3)];
    private static readonly (double Lambda, double Sparsity)[] Plain = [(0, 0.3), (0, 1), (0, 3), (0, 6)];

    public static void Run(Notebook notebook)
    {
        notebook.Table("Mean relative distance from the true codes", "Activities", "Duration", "Multi-SSSA", "Lasso");
        foreach (var (count, duration) in Counts.SelectMany(count => Durations.Select(duration => (count, duration))))
        {
            var signals = Enumerable.Range(1, 1 + Tests).Select(seed =>
                Simulated.Activities(Times, count, duration.Shortest * Times, duration.Longest * Times, (ulong)seed)).ToArray();
            var chosen = new[] { Fused, Plain }.Select(grid => grid.MinBy(strengths => Distance(signals[0], strengths))).ToArray();
            notebook.Row(
                [$"{count}", $"{duration.Shortest} to {duration.Longest}", .. chosen.Select(
                    strengths => $"{signals[1..].Average(signal => Distance(signal, strengths)):F3}")]);
            if (count == Counts[1] && duration == Durations[1])
                notebook.Gallery(
                    "codes",
                    Times,
                    ("true codes", Picture(signals[1].Codes)),
                    ("Multi-SSSA", Picture(Code(signals[1], chosen[0]))),
                    ("lasso", Picture(Code(signals[1], chosen[1]))));
        }
    }

    private static double[] Code(
        (double[] Dictionary, double[] Codes, double[] Signals) signal, (double Lambda, double Sparsity) strengths) =>
        new SparseCoding(signal.Dictionary, signal.Signals, Channels) { Sparsity = strengths.Sparsity }
            .Solve(strengths.Lambda, new SolverOptions { Tolerance = 1e-4 }).Values.ToArray();

    private static double Distance((double[] Dictionary, double[] Codes, double[] Signals) signal, (double, double) strengths) =>
        Vectors.Norm([.. Code(signal, strengths).Zip(signal.Codes, (a, b) => a - b)]) / Vectors.Norm(signal.Codes);

    /// <summary>Time runs to the right, and each atom is five pixels high.</summary>
    private static double[] Picture(double[] codes) =>
        [.. Raster.Transpose(codes, Times).Chunk(Times).SelectMany(atom => Enumerable.Repeat(atom, 5))
            .SelectMany(atom => atom).Select(code => 0.5 + (code / 6))];
}
