using DistributedGfl.Experiments;
using DistributedGfl.Structured;
using DistributedGfl.Threading;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>How well a dense design of 1,000 rows uses the memory: its bandwidth, and its room.</summary>
internal sealed class DesignBenchmark() : Benchmark("design", "The products and the memory of a dense design")
{
    private const int Rows = 1000, Columns = 5000, WideColumns = 50_000;

    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Measure", "Product", "Beside", "Ratio");
        Products(table, LinearOperator.FromColumns(Simulated.FusedLasso(Rows, Columns).Columns));
        Wide(table, settings);
    }

    /// <summary>The stream is a += 3 b over as many bytes as the design has, and moves 24 of them for each entry.</summary>
    private static void Products(MarkdownTable table, LinearOperator design)
    {
        using var team = new Team(Environment.ProcessorCount);
        double[] x = Vectors.Filled(Columns, 1), y = Vectors.Filled(Rows, 1), image = new double[Rows], back = new double[Columns];
        double[] a = Vectors.Filled(Rows * Columns / 2, 1), b = [.. a];
        var times = Sample.Alternate(
            15,
            () => Repeat(() => team.Add(a, 3, b)),
            () => Repeat(() => design.Apply(x, image, team)),
            () => Repeat(() => design.ApplyTransposed(y, back, team)));
        double stream = 24e-9 * a.Length / times[0].Seconds;
        var rates = ((string[])["X b", "X'r"]).Zip(times[1..], (name, time) => (name, 8e-9 * Rows * Columns / time.Seconds));
        foreach (var (name, rate) in rates)
            table.Row(name, Figure(rate, " GB/s"), $"stream {Figure(stream, " GB/s")}", AtLeast(100 * rate / stream, 70, "%"));

        static Sample Repeat(Action action)
        {
            var watch = System.Diagnostics.Stopwatch.StartNew();
            for (int run = 0; run < 20; run++)
                action();
            return new Sample(watch.Elapsed.TotalSeconds / 20);
        }
    }

    /// <summary>
    /// The peak of the whole gfl process, which reads the design as CSV.
    /// Entries are rounded to whole numbers of tenths to keep the file small.
    /// </summary>
    private static void Wide(MarkdownTable table, Settings settings)
    {
        var (columns, response) = Simulated.FusedLasso(Rows, WideColumns);
        string design = Path.Combine(settings.Scratch, "design.csv"), observed = Path.Combine(settings.Scratch, "response.csv");
        string[] tenths = [.. Enumerable.Range(-100, 201).Select(tenth => $"{tenth / 10.0}")];
        File.WriteAllLines(design, Enumerable.Range(0, Rows).Select(row =>
            string.Join(',', Array.ConvertAll(columns, column => tenths[100 + (int)Math.Round(10 * column[row])]))));
        File.WriteAllLines(observed, response.Select(value => $"{value}"));
        var child = ChildProcess.RunWithPeak(
            settings.Gfl.Program, "regress", "--design", design, "--response", observed, "--graph", "chain", "--lambda", "10", "--json");
        const double Bytes = 8.0 * Rows * WideColumns;
        table.Row(
            $"Peak with 50,000 columns, lambda 10 ({Time(child.Seconds)})",
            Megabytes(child.PeakBytes), $"design {Megabytes(Bytes)}", AtMost(child.PeakBytes / Bytes, 1.5));
    }
}
