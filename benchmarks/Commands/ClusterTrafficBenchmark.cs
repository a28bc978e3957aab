using DistributedGfl.Generating;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>Plain iterations on grids whose size and cut vary apart. The smallest shows the latency of an exchange.</summary>
internal sealed class ClusterTrafficBenchmark() : Benchmark("cluster-traffic", "Bytes and time of an iteration on two silos")
{
    private const int Iterations = 256;

    protected override void Measure(Settings settings)
    {
        using var cluster = new LoopbackCluster(settings, silos: 2);
        using var table = new MarkdownTable("Grid", "Edges", "Cut edges", "Bytes an iteration", "Bytes a cut edge", "Time an iteration");
        var options = new SolverOptions
        {
            Method = SolveMethod.NetworkLasso,
            Rho = 0.05,
            Tolerance = 1e-14,
            MaxIterations = Iterations,
            Partitions = 2,
        };
        for (int round = 0; round < 20; round++)
            cluster.Solve(Grid(30, 60), options);
        foreach (var (rows, columns) in new[] { (30, 60), (100, 400), (100, 6400), (400, 1600) })
        {
            var problem = Grid(rows, columns);
            long cut = LoopbackCluster.Partition(problem, options).Cut;
            var run = cluster.Solve(problem, options);
            double bytes = (double)run.Costs.BytesExchanged / run.Solution.Iterations;
            table.Row(
                $"{rows} x {columns}", Figure(problem.Graph.EdgeCount), $"{cut:N0}", Figure(bytes), Figure(bytes / cut),
                Time(run.Run / run.Solution.Iterations));
        }
    }

    private static Problem Grid(int rows, int columns) => new SyntheticProblem(new SyntheticGrid([rows, columns])).ToProblem(0.5);
}
