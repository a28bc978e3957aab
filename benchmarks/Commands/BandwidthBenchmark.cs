using System.Diagnostics;
using System.Numerics;
using DistributedGfl.Generating;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>
/// Counts only what any layout must move once in an iteration, in double precision: for an edge its two ends, its dual in and out,
/// and its weight if it has one; for a vertex its value and degree, and its iterate and last outflow in and out.
/// </summary>
internal sealed class BandwidthBenchmark() : Benchmark("bandwidth", "The ADMM iteration far outside the caches, against a += 3b")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Graph", "Method", "Iteration", "Bytes needed each second", "Streaming", "Share");
        double[] a = new double[1 << 25], b = new double[1 << 25];
        Array.Fill(b, 1);
        int side = (int)Math.Sqrt(settings.Edges / 2.0);
        (string, SyntheticGraph)[] graphs =
            [("grid", new SyntheticGrid([side, side])), ("knn", new NearestNeighbourGraph((int)(settings.Edges / 3.5)))];
        foreach (var (name, graph) in graphs.Where(graph => settings.Wants(graph.Item1)))
        {
            var problem = new SyntheticProblem(graph).ToProblem(0.3);
            double bytes =
                (problem.Graph.EdgeCount * (problem.Graph.List.Weights is null ? 24.0 : 32)) + (48.0 * problem.Graph.VertexCount);
            foreach (var method in (SolveMethod[])[SolveMethod.Matching, SolveMethod.NetworkLasso])
            {
                using var iteration = new BareIteration(problem, new SolverOptions { Method = method }, precise: true);
                var samples = Sample.Alternate(settings.Runs, () => iteration.Time(16, 16), () => Stream(a, b));
                double needed = bytes / samples[0].Seconds, streaming = 24.0 * a.Length / samples[1].Seconds;
                table.Row(
                    name, $"{method}", Time(samples[0].Seconds), Figure(needed / 1e9, " GB"), Figure(streaming / 1e9, " GB"),
                    AtLeast(100 * needed / streaming, 60, "%"));
            }
        }
    }

    private static Sample Stream(double[] a, double[] b)
    {
        int share = a.Length / Environment.ProcessorCount;
        long start = Stopwatch.GetTimestamp();
        Parallel.For(0, Environment.ProcessorCount, part =>
        {
            for (int i = part * share; i + Vector<double>.Count <= (part + 1) * share; i += Vector<double>.Count)
                (new Vector<double>(a, i) + (3 * new Vector<double>(b, i))).CopyTo(a, i);
        });
        return new Sample(Stopwatch.GetElapsedTime(start).TotalSeconds);
    }
}
