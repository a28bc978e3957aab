using DistributedGfl.Experiments;
using DistributedGfl.Structured;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>The fused lasso of Lin, Pham and Ruszczyński with 1,000 rows, at lambda 0.1.</summary>
internal sealed class RegressBenchmark() : Benchmark("regress", "A fused lasso with a dense design, against FISTA")
{
    private const int Rows = 1000, Columns = 5000;
    private const double Lambda = 0.1, Patience = 4;

    /// <summary>Times a solve, which must be proven optimal.</summary>
    public static Sample Proven(Func<Solution> solve) => Timed(() => solve() is var solution && solution.Status == SolveStatus.Optimal
        ? solution
        : throw new BenchmarkException($"A solve ended as {solution.Status}, with a gap of {solution.Gap}."));

    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Measure", "Product", "Beside", "Ratio");
        var (columns, response) = Simulated.FusedLasso(Rows, Columns);
        var regression = new Regression(LinearOperator.FromColumns(columns), response, Penalty.Fused(Graph.Chain(Columns)));
        Race(table, regression, settings.Runs);
    }

    /// <summary>FISTA is stopped once it has taken several times as long as the product, which leaves a lower bound on the ratio.</summary>
    private static void Race(MarkdownTable table, Regression regression, int runs)
    {
        var limit = TimeSpan.FromSeconds(Patience * Proven(() => regression.Solve(Lambda).Solution).Seconds);
        var race = Sample.Alternate(
            runs,
            () => Proven(() => regression.Solve(Lambda).Solution),
            () => Timed(() => Fista.Solve(regression, Lambda, new() { TimeLimit = limit })));
        double gap = 1 - (race[1].Bound / race[1].Objective);
        string rival = $"FISTA {Time(race[1].Seconds)}" + (gap > 1e-6 ? $", stopped at a gap of {gap:0.0e+0}" : "");
        table.Row(
            "Time to a gap of 1e-6", Time(race[0].Seconds), rival,
            (gap > 1e-6 ? "over " : "") + AtLeast(race[1].Seconds / race[0].Seconds, 2));
    }

    private static Sample Timed(Func<Solution> solve)
    {
        var watch = System.Diagnostics.Stopwatch.StartNew();
        var solution = solve();
        return new Sample(watch.Elapsed.TotalSeconds, solution.Objective) { Bound = solution.Bound };
    }
}
