using System.Diagnostics;
using DistributedGfl.Generating;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>What a second silo gains, and what silos cost against threads.</summary>
internal sealed class ClusterBenchmark() : Benchmark("cluster", "Two silos against one, and against two threads")
{
    /// <summary>A generated problem of about so many edges, with the lambda of its <see cref="GraphKind"/>.</summary>
    public static Problem Generate(string kind, int edges)
    {
        int side = (int)Math.Ceiling(Math.Sqrt(edges / 2.0)) + 1;
        SyntheticGraph graph = kind == "grid" ? new SyntheticGrid([side, side]) : new NearestNeighbourGraph((int)(edges / 3.45));
        return new SyntheticProblem(graph).ToProblem(GraphKind.All.Single(each => each.Name == kind).Lambda);
    }

    protected override void Measure(Settings settings)
    {
        using var cluster = new LoopbackCluster(settings, silos: 2);
        using var table = new MarkdownTable(
            "Graph", "Edges", "1 thread", "2 threads", "2 blocks", "1 silo", "2 silos", "of which loading", "and waiting",
            "Partitioning", "Upload", "Download", "2 silos against 1", "Against 2 threads");
        foreach (string kind in ((string[])["grid", "knn"]).Where(settings.Wants))
        {
            var small = Generate(kind, Math.Min(settings.Edges, 300_000));
            for (int round = 0; round < 5; round++)
                _ = (Solver.Solve(small), cluster.Solve(small, new() { Partitions = 2 }));
            var problem = Generate(kind, settings.Edges);
            double partitioning = LoopbackCluster.Partition(problem, new() { Partitions = 2 }).Seconds, waiting = 0, loading = 0;
            var samples = Sample.Alternate(
                settings.Runs,
                () => InProcess(1, 1),
                () => InProcess(2, 1),
                () => OnSilos(1),
                () => OnSilos(2),
                () => InProcess(2, 2));
            if (samples.Max(sample => sample.Bound) > samples.Min(sample => sample.Objective))
                throw new BenchmarkException("The runs do not agree on the optimum.");

            // Where memory bandwidth keeps a second thread from 1.6x, a second silo is held to 90% of what that thread gains.
            var (oneThread, twoThreads, oneSilo, twoSilos) = (samples[0].Seconds, samples[1].Seconds, samples[2].Seconds, samples[3]);
            double target = oneThread / twoThreads >= 1.6 ? 1.6 : Math.Round(0.9 * oneThread / twoThreads, 2);
            table.Row(
                kind, Figure(problem.Graph.EdgeCount), Time(oneThread), Time(twoThreads), Time(samples[4].Seconds), Time(oneSilo),
                Time(twoSilos.Seconds), Time(loading), Time(waiting), Time(partitioning),
                Time(twoSilos.ReadSeconds - partitioning), Time(twoSilos.WriteSeconds),
                AtLeast(oneSilo / twoSilos.Seconds, target),
                AtMost((partitioning + twoSilos.Seconds + twoSilos.WriteSeconds) / twoThreads, 1.4));

            Sample InProcess(int threads, int blocks)
            {
                GC.Collect();
                var clock = Stopwatch.StartNew();
                var solution = Solver.Solve(problem, new() { Threads = threads, Partitions = blocks });
                return new Sample(clock.Elapsed.TotalSeconds, solution.Objective) { Bound = solution.Bound };
            }

            Sample OnSilos(int silos)
            {
                GC.Collect();
                var run = cluster.Solve(problem, new() { Partitions = silos });
                (waiting, loading) = (run.Costs.Waiting.TotalSeconds, run.Costs.Loading.TotalSeconds);
                return new Sample(run.Run, run.Solution.Objective)
                {
                    Bound = run.Solution.Bound,
                    ReadSeconds = run.Submit,
                    WriteSeconds = run.Download,
                };
            }
        }
    }
}
