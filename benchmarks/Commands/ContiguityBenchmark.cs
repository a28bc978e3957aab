using System.Text.Json;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>How the time to read a map and find its neighbours grows with the number of polygons.</summary>
internal sealed class ContiguityBenchmark() : Benchmark("contiguity", "Contiguity of a map ten times as large")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Map", "Contiguity", "20,000 polygons", "200,000 polygons", "Growth in time");
        foreach (bool bricks in new[] { false, true })
        {
            Func<Sample> small = Job(settings, 100, 200, bricks), large = Job(settings, 400, 500, bricks);
            var samples = Sample.Alternate(settings.Runs, small, large);
            table.Row(
                bricks ? "Bricks, which share no corner between rows" : "Squares", bricks ? "rook" : "queen",
                Time(samples[0].Seconds), Time(samples[1].Seconds), AtMost(samples[1].Seconds / samples[0].Seconds, 14));
        }
    }

    /// <summary>Writes a map, and returns a run of gfl graph on it that checks the number of edges.</summary>
    private static Func<Sample> Job(Settings settings, int rows, int columns, bool bricks)
    {
        string path = Path.Combine(settings.Scratch, $"map-{rows}.geojson");
        var features = Enumerable.Range(0, rows * columns).Select(cell =>
            Square((cell % columns) + (bricks ? cell / columns % 2 * 0.5 : 0), cell / columns));
        File.WriteAllText(path, $$"""{"type":"FeatureCollection","features":[{{string.Join(",\n", features)}}]}""");
        long expected = (rows * (columns - 1)) + ((rows - 1) * (bricks ? (2 * columns) - 1 : (3 * columns) - 2));
        return () =>
        {
            string rule = bricks ? "rook" : "queen";
            var child = ChildProcess.Run([settings.Gfl.Program, "graph", "--graph", path, "--contiguity", rule, "--json"]);
            using var json = JsonDocument.Parse(child.Output);
            long edges = json.RootElement.GetProperty("edges").GetInt64();
            return edges == expected
                ? new Sample(child.Seconds)
                : throw new BenchmarkException($"gfl found {edges} neighbours, and there are {expected}.");
        };
    }

    private static string Square(double x, double y)
    {
        string ring = FormattableString.Invariant($"[{x},{y}],[{x + 1},{y}],[{x + 1},{y + 1}],[{x},{y + 1}],[{x},{y}]");
        return $$$"""{"type":"Feature","properties":{},"geometry":{"type":"Polygon","coordinates":[[{{{ring}}}]]}}""";
    }
}
