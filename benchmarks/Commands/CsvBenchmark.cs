using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>The bytes of knn's files over seconds.read and seconds.write of a new gfl process. Reading includes making the graph.</summary>
internal sealed class CsvBenchmark() : Benchmark("csv", "Reading and writing knn's CSV files")
{
    protected override void Measure(Settings settings)
    {
        var row = settings.Row("knn");
        var sample = Sample.Alternate(settings.Runs, () => settings.Gfl.Solve(row))[0];
        using var table = new MarkdownTable("Step", "Size", "Time", "Speed");
        Add("Read", sample.ReadSeconds, Path.Combine(row.Folder, "edges.csv"), Path.Combine(row.Folder, "values.csv"));
        Add("Write", sample.WriteSeconds, settings.Gfl.Fit);

        void Add(string step, double seconds, params string[] files)
        {
            double bytes = files.Sum(file => new FileInfo(file).Length);
            table.Row(step, Megabytes(bytes), Time(seconds), AtLeast(bytes / seconds / 1e6, 150, " MB/s"));
        }
    }
}
