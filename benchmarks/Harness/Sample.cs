namespace DistributedGfl.Benchmarks;

/// <summary>One run of a solver. What the solver does not report is NaN.</summary>
internal sealed record Sample(double Seconds, double Objective = double.NaN)
{
    public double Bound { get; init; } = double.NaN;

    public double PeakBytes { get; init; } = double.NaN;

    public double ReadSeconds { get; init; } = double.NaN;

    public double WriteSeconds { get; init; } = double.NaN;

    public double Edges { get; init; } = double.NaN;

    /// <summary>
    /// Runs the contenders in turn, round after round, so that a change in the machine's speed reaches all alike. Returns for each
    /// its median times, with its worst objective and its highest peak.
    /// </summary>
    public static Sample[] Alternate(int rounds, params Func<Sample>[] contenders)
    {
        Sample[][] runs = [.. Enumerable.Range(0, rounds).Select(_ => Array.ConvertAll(contenders, contender => contender()))];
        return [.. contenders.Select((_, at) => Summarise([.. runs.Select(round => round[at])]))];
    }

    public static double GeometricMean(IEnumerable<double> ratios) => Math.Exp(ratios.Select(ratio => Math.Log(ratio)).Average());

    private static Sample Summarise(Sample[] runs) => runs[0] with
    {
        Seconds = Median(runs.Select(run => run.Seconds)),
        ReadSeconds = Median(runs.Select(run => run.ReadSeconds)),
        WriteSeconds = Median(runs.Select(run => run.WriteSeconds)),
        Objective = runs.Select(run => run.Objective).Aggregate(Math.Max),
        PeakBytes = runs.Max(run => run.PeakBytes),
    };

    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }
}
