using DistributedGfl.Experiments;
using DistributedGfl.Structured;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>Sparse coding with 40 atoms of 20 channels, on series with one activity for every six times.</summary>
internal sealed class CodeBenchmark() : Benchmark("code", "Sparse coding of a series ten times as long")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("T = 10,000", "T = 100,000", "Growth");
        Solver(1000)();
        var samples = Sample.Alternate(settings.Runs, Solver(10_000), Solver(100_000));
        table.Row(Time(samples[0].Seconds), Time(samples[1].Seconds), AtMost(samples[1].Seconds / samples[0].Seconds, 14));
    }

    private static Func<Sample> Solver(int times)
    {
        var (dictionary, _, signals) = Simulated.Activities(times, times / 6, 30, 45, 1);
        return () => RegressBenchmark.Proven(() => new SparseCoding(dictionary, signals, 20) { Sparsity = 1 }.Solve(2));
    }
}
