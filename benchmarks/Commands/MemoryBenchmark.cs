using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>The peak of the whole gfl process on a large scalar problem that it reads as an edge list. One run suffices.</summary>
internal sealed class MemoryBenchmark() : Benchmark("memory", "Peak memory, reading included")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Graph", "Edges", "Read", "Solve", "Peak", "Bytes an edge");
        foreach (var kind in GraphKind.All.Where(kind => settings.Wants(kind.Name)))
        {
            var sample = settings.Gfl.Solve(settings.Gfl.Generate(kind, settings.Edges));
            table.Row(
                kind.Name, $"{sample.Edges:N0}", Time(sample.ReadSeconds), Time(sample.Seconds), Megabytes(sample.PeakBytes),
                AtMost(sample.PeakBytes / sample.Edges, 100, ""));
        }
    }
}
