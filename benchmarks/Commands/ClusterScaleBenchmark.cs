using System.Diagnostics;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>One large grid on three silos, with the peak memory of every process.</summary>
internal sealed class ClusterScaleBenchmark() : Benchmark("cluster-scale", "A large graph on three silos")
{
    protected override void Measure(Settings settings)
    {
        using var cluster = new LoopbackCluster(settings, silos: 3);
        var problem = ClusterBenchmark.Generate("grid", settings.Edges);
        var (solution, costs, submit, run, download) = cluster.Solve(problem, new() { Partitions = cluster.Silos.Count });
        using (var table = new MarkdownTable(
            "Edges", "Gap", "Iterations", "Partitioning and upload", "Run", "of which waiting", "and checkpoints", "Download", "Exchanged"))
        {
            table.Row(
                Figure(problem.Graph.EdgeCount), $"{solution.Gap:0.0e+0}", $"{solution.Iterations}",
                Time(submit), Time(run), Time(costs.Waiting.TotalSeconds),
                Time(costs.Checkpointing.TotalSeconds), Time(download), Megabytes(costs.BytesExchanged));
        }

        using var client = Process.GetCurrentProcess();
        double[] peaks = [.. cluster.Silos.Values.Append(cluster.Redis).Append(client).Select(process => (double)process.PeakWorkingSet64)];
        using var memory = new MarkdownTable("Peak of silo 1", "Silo 2", "Silo 3", "Redis", "Client", "Sum");
        memory.Row([.. peaks.Select(Megabytes), AtMost(peaks.Sum() / (1 << 30), 24, " GiB")]);
    }
}
