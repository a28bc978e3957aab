using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>How gfl's solving time and peak memory grow with a generated problem.</summary>
internal sealed class GrowthBenchmark() : Benchmark("growth", "A graph ten times as large, of the same kind")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Graph", "Edges", "Solve", "Growth in time", "Peak", "Growth in memory");
        foreach (var kind in GraphKind.All.Where(kind => settings.Wants(kind.Name)))
        {
            var gfl = settings.Gfl;
            SuiteRow tenth = gfl.Generate(kind, settings.Edges / 10), whole = gfl.Generate(kind, settings.Edges);
            var samples = Sample.Alternate(settings.Runs, () => gfl.Solve(tenth), () => gfl.Solve(whole));
            var (small, large) = (samples[0], samples[1]);
            table.Row(
                kind.Name, $"{small.Edges:N0} to {large.Edges:N0}",
                $"{Time(small.Seconds)} to {Time(large.Seconds)}", AtMost(large.Seconds / small.Seconds, 14),
                $"{Megabytes(small.PeakBytes)} to {Megabytes(large.PeakBytes)}", AtMost(large.PeakBytes / small.PeakBytes, 11));
        }
    }
}
