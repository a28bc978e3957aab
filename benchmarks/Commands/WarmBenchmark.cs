using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>The library in a process that has solved before, in alternation with the baseline and the peers.</summary>
internal sealed class WarmBenchmark() : Benchmark("warm", "The suite, warm: from arrays in memory to a proven solution")
{
    protected override void Measure(Settings settings)
    {
        List<Result> results = [];
        using (var table = new MarkdownTable("Problem", "Time", "Gap", "Peak", "Baseline", "Its peak", "Speed-up"))
        {
            foreach (var row in settings.Rows)
            {
                var result = Race(row, settings);
                var (own, baseline) = (result.Own, result.Baseline);
                results.Add(result);
                table.Row(
                    row.Name, Time(own.Seconds), $"{Math.Max(0, 1 - (own.Bound / own.Objective)):0e0}", Megabytes(own.PeakBytes),
                    Time(baseline.Seconds), Megabytes(baseline.PeakBytes),
                    AtLeast(baseline.Seconds / own.Seconds, IsChain(result) ? 35 : 2));
            }

            if (results.Where(result => !IsChain(result)).ToArray() is { Length: > 1 } graphs)
            {
                double mean = Sample.GeometricMean(graphs.Select(result => result.Baseline.Seconds / result.Own.Seconds));
                table.Row($"Geometric mean of {graphs.Length}, chain aside", "", "", "", "", "", AtLeast(mean, 4));
            }
        }

        if (settings.Peers.Length > 0)
            PrintPeers(results);
    }

    private static bool IsChain(Result result) => result.Row.Name == "chain";

    private static Result Race(SuiteRow row, Settings settings)
    {
        var problem = ProblemFile.Read(row.Binary);
        problem.WarmUp(row.Lambda);
        External[] peers = [.. settings.Peers.Where(peer => peer.RunsOn(row))];
        var samples = Sample.Alternate(
            settings.Runs,
            [
                () => row.Check(problem.Solve(row.Lambda)),
                () => settings.Baseline?.RunChecked(row) ?? new Sample(double.NaN),
                .. peers.Select(peer => (Func<Sample>)(() => peer.Run(row))),
            ]);
        return new Result(row, samples[0] with { PeakBytes = OnceCommand.PeakBytes(row) }, samples[1], [.. peers.Zip(samples[2..])]);
    }

    private static void PrintPeers(List<Result> results)
    {
        using var table = new MarkdownTable("Problem", "Peer", "Its time", "Above the optimum", "Its peak", "Speed-up");
        List<double> overFastest = [];
        foreach (var result in results)
        {
            double fastest = double.PositiveInfinity;
            foreach (var (peer, sample) in result.Peers)
            {
                double optimum = result.Row.KnownOptimum!.Value, ratio = sample.Seconds / result.Own.Seconds;
                bool counts = SuiteRow.IsNear(sample.Objective, optimum);
                fastest = counts ? Math.Min(fastest, ratio) : fastest;
                table.Row(
                    result.Row.Name, peer.Name, Time(sample.Seconds),
                    $"{(sample.Objective / optimum) - 1:0.0e0}{(counts ? "" : " (not counted)")}",
                    Megabytes(sample.PeakBytes), IsChain(result) && counts ? AtLeast(ratio, 0.5) : Ratio(ratio));
            }

            if (!IsChain(result) && double.IsFinite(fastest))
                overFastest.Add(fastest);
        }

        if (overFastest.Count > 1)
        {
            table.Row(
                $"Geometric mean of {overFastest.Count}, chain aside", "the fastest", "", "", "",
                Ratio(Sample.GeometricMean(overFastest)));
        }
    }

    private sealed record Result(SuiteRow Row, Sample Own, Sample Baseline, (External Peer, Sample Sample)[] Peers);
}
