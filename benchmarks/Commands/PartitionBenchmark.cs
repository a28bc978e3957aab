using System.Diagnostics;
using DistributedGfl.Partitioning;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>The partitioner on the suite's edge lists, timed in alternation with a warm solve of the same problem.</summary>
internal sealed class PartitionBenchmark() : Benchmark("partition", "The partitioner, into 8 parts")
{
    private const int Parts = 8;

    /// <summary>The edges that gpmetis of METIS 5.1 cuts with its default options.</summary>
    private static readonly Dictionary<string, int> MetisCuts = new()
    {
        ["chicago"] = 340,
        ["camera"] = 2383,
        ["road"] = 265,
        ["knn"] = 2505,
        ["github"] = 126_054,
    };

    protected override void Measure(Settings settings)
    {
        using var table =
            new MarkdownTable("Graph", "Cut", "Against METIS", "Load over the mean", "Vertices over the mean", "Time", "Solve");
        foreach (var row in settings.Rows.Where(row => row.Name != "astronaut").DistinctBy(row => row.Folder))
        {
            var problem = ProblemFile.Read(row.Binary);
            var graph = problem.ToGraph();
            var quality = PartitionQuality.Of(graph, Partitioner.Assign(graph, Parts), Parts);
            problem.WarmUp(row.Lambda);
            var samples = Sample.Alternate(settings.Runs, () => Partition(graph), () => row.Check(problem.Solve(row.Lambda)));
            table.Row(
                row.Problem, $"{quality.Cut:N0}",
                MetisCuts.TryGetValue(row.Problem, out int cut) ? AtMost((double)quality.Cut / cut, 1.5) : "",
                Excess(quality.LoadBalance), Excess(quality.CountBalance), Time(samples[0].Seconds), Time(samples[1].Seconds));
        }
    }

    private static string Excess(double balance) => AtMost(100 * (balance - 1), 5, "%");

    private static Sample Partition(Graph graph)
    {
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        Partitioner.Assign(graph, Parts);
        return new Sample(Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
