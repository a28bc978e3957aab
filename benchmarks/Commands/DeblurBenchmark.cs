using DistributedGfl.Experiments;
using DistributedGfl.Structured;

namespace DistributedGfl.Benchmarks;

/// <summary>A box blur of 3 and noise of 0.02 on 1024 by 1024 pixels, undone at lambda 0.005. One run suffices.</summary>
internal sealed class DeblurBenchmark() : Benchmark("deblur", "Deblurring a megapixel to a gap of 1e-4")
{
    private const int Side = 1024;

    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Penalty", "Time");
        double[] blurred = Simulated.Blurred(Simulated.Scene(Side, Side), Side);
        foreach (string penalty in new[] { "anisotropic", "isotropic" })
        {
            var restoration = new ImageRestoration(Side, Side, blurred) { Blur = Blur.Box(3), Isotropic = penalty == "isotropic" };
            var sample = RegressBenchmark.Proven(() => restoration.Solve(0.005, new SolverOptions { Tolerance = 1e-4 }));
            table.Row(penalty, MarkdownTable.Time(sample.Seconds));
        }
    }
}
