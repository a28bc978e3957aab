using System.Diagnostics;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>
/// A long solve on two silos with the default settings runs to its first checkpoint, and then its coordinator's silo is killed.
/// </summary>
internal sealed class ClusterRecoveryBenchmark()
    : Benchmark("cluster-recovery", "The cost of a checkpoint, and the time to recover from kill -9")
{
    protected override void Measure(Settings settings)
    {
        using var cluster = new LoopbackCluster(settings, silos: 2);
        var problem = ClusterBenchmark.Generate("grid", settings.Edges);
        var job = cluster.Submit(problem, new() { Rho = 0.05, Tolerance = 1e-14, Partitions = 2 });
        var before = LoopbackCluster.Await(job, status => status.Costs is not null);

        var clock = Stopwatch.StartNew();
        cluster.Silos[before.Coordinator!].Kill();
        var after = LoopbackCluster.Await(job, status => status.Attempt > before.Attempt && status.Iterations > status.ResumedFrom);
        double recovery = clock.Elapsed.TotalSeconds, checkpoint = before.Costs!.Checkpointing.TotalSeconds;
        if (before.Checkpoints is not [var stored] || after.ResumedFrom != stored)
            throw new BenchmarkException($"The job did not resume from its checkpoint: {after}");

        using var table = new MarkdownTable("Edges", "Checkpoint", "Share of the time", "Iterating again after");
        table.Row(
            Figure(problem.Graph.EdgeCount), Time(checkpoint),
            AtMost(100 * checkpoint / before.Elapsed.TotalSeconds, 10, "%"), AtMost(recovery, 15, " s"));
    }
}
