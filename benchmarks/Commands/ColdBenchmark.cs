using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>The solve as a user of the command line meets it, with whatever must be compiled on the way.</summary>
internal sealed class ColdBenchmark() : Benchmark("cold", "The suite, cold: seconds.solve of a new gfl process")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Problem", "Read", "Solve", "Write", "Peak", "Baseline", "Speed-up");
        List<double> ratios = [];
        foreach (var row in settings.Rows)
        {
            var samples = Sample.Alternate(
                settings.Runs, () => settings.Gfl.Solve(row), () => settings.Baseline?.RunChecked(row) ?? new Sample(double.NaN));
            var (own, baseline) = (samples[0], samples[1].Seconds);
            table.Row(
                row.Name, Time(own.ReadSeconds), Time(own.Seconds), Time(own.WriteSeconds), Megabytes(own.PeakBytes),
                Time(baseline), Ratio(baseline / own.Seconds));
            if (row.Name is not ("chicago" or "chain"))
                ratios.Add(baseline / own.Seconds);
        }

        if (ratios.Count > 1)
        {
            table.Row(
                $"Geometric mean of {ratios.Count}, chicago and chain aside", "", "", "", "", "",
                AtLeast(Sample.GeometricMean(ratios), 3));
        }
    }
}
