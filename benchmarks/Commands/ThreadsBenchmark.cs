using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>What a second thread gains: on the rows that have a target, or on those that --only names.</summary>
internal sealed class ThreadsBenchmark() : Benchmark("threads", "Two threads against one, warm")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Problem", "One thread", "Two threads", "Speed-up");
        foreach (var row in settings.Rows.Where(row => HasTarget(row) || settings.Only.Length > 0))
        {
            var problem = ProblemFile.Read(row.Binary);
            problem.WarmUp(row.Lambda);
            var samples = Sample.Alternate(settings.Runs, () => Solve(threads: 1), () => Solve(threads: 2));
            double ratio = samples[0].Seconds / samples[1].Seconds;
            table.Row(row.Name, Time(samples[0].Seconds), Time(samples[1].Seconds), HasTarget(row) ? AtLeast(ratio, 1.6) : Ratio(ratio));

            Sample Solve(int threads) => row.Check(problem.Solve(row.Lambda, new SolverOptions { Threads = threads }));
        }
    }

    private static bool HasTarget(SuiteRow row) => row.Problem is "camera" or "road" or "knn";
}
