using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>The scalar kernels are the same code on vectors of one number.</summary>
internal sealed class IterationBenchmark() : Benchmark("iteration", "Nanoseconds for each edge and iteration of matching ADMM")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable(
            "Problem", "Scalar, 1 thread", "Scalar, 2 threads", "SIMD, 1 thread", "SIMD, 2 threads", "Warm start of auto, 2 threads");
        var rows = settings.Rows.DistinctBy(row => row.Problem)
            .Where(row => row.Problem is "chicago" or "camera" or "road" || settings.Only.Length > 0);
        foreach (var row in rows)
        {
            var file = ProblemFile.Read(row.Binary);
            var problem = new Problem(file.ToGraph(), file.Values, row.Lambda);
            var matching = new SolverOptions { Method = SolveMethod.Matching };
            SolverOptions[] variants =
            [
                matching with { VectorBits = 0, Threads = 1 }, matching with { VectorBits = 0, Threads = 2 },
                matching with { Threads = 1 }, matching with { Threads = 2 }, new() { Threads = 2 },
            ];
            var iterations = Array.ConvertAll(
                variants, options => new BareIteration(problem, options, precise: options.Method != SolveMethod.Auto));
            int count = 4 * Math.Max(8, 5_000_000 / problem.Graph.EdgeCount);
            var samples = Sample.Alternate(
                settings.Runs, [.. iterations.Select(iteration => (Func<Sample>)(() => iteration.Time(count, count)))]);
            table.Row([row.Name, .. samples.Select(sample => Figure(sample.Seconds * 1e9 / problem.Graph.EdgeCount))]);
            Array.ForEach(iterations, iteration => iteration.Dispose());
        }
    }
}
