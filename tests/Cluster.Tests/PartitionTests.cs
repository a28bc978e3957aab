using System.Globalization;
using DistributedGfl.Generating;

namespace DistributedGfl.Tests;

[Collection<OnTwoSilos>]
public sealed class PartitionTests(TwoSilos silos)
{
    [Fact(Timeout = Hang)]
    public async Task PartitionsLieOnBothSilosAndSolveTheProblem()
    {
        await Until("the silos are idle", () => silos.Ledgers.TrueForAll(ledger => ledger.IsIdle));
        var running = await silos.Client.SubmitAsync(Problems.Long, Problems.Endless with { Partitions = 4 }, null, Token);
        var status = await Until(running, "it iterates", job => job.Iterations > 0);
        Assert.Equal(
            silos.Cluster.Silos.Select(silo => (silo.SiloAddress.Endpoint.ToString(), 2)).Order(),
            status.Silos.CountBy(silo => silo).Select(count => (count.Key, count.Value)).Order());
        Assert.All(silos.Ledgers, ledger => Assert.True(ledger.Reserved > 0));
        await running.DeleteAsync(Token);
        await Until("the memory is free", () => silos.Ledgers.TrueForAll(ledger => ledger.Reserved == 0));

        var job = await silos.Client.SubmitAsync(Problems.Step(40, 60), new() { Partitions = 4 }, null, Token);
        Problems.AssertSolvesStep(await job.GetSolutionAsync(Token), 40, 60);
        Assert.Equal(2, (await job.GetStatusAsync(Token)).Silos.Distinct().Count());
    }

    [Theory(Timeout = Hang)]
    [InlineData(SolveMethod.Auto, 1)]
    [InlineData(SolveMethod.Matching, 3)]
    [InlineData(SolveMethod.NetworkLasso, 2)]
    public async Task GrainsGiveTheBytesThatThreadsGive(SolveMethod method, int width)
    {
        var problem = new SyntheticProblem(new NearestNeighbourGraph(1500), width).ToProblem(0.3);
        var options = new SolverOptions { Method = method, Partitions = 3 };
        var (threads, grains) = (Solver.Solve(problem, options, null, Token), await silos.Client.SolveAsync(problem, options, null, Token));
        Assert.Equal((SolveStatus.Optimal, threads.Objective, threads.Bound), (grains.Status, grains.Objective, grains.Bound));
        Assert.Equal(threads.Values.ToArray(), grains.Values.ToArray());
        Assert.Equal(threads.Regions.ToArray(), grains.Regions.ToArray());
    }

    [Fact(Timeout = Hang)]
    public async Task MorePartitionsThanVerticesLeavesSomeEmpty() =>
        Problems.AssertSolvesStep(
            await silos.Client.SolveAsync(Problems.Step(1, 2, 0.25), new() { Partitions = 5 }, null, Token), 1, 2, 0.25);

    [Theory(Timeout = Hang)]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(7)]
    public async Task ChicagoReachesBothOptima(int partitions)
    {
        foreach (var (lambda, optimum) in new[] { (0.025, 0.320530709792960), (0.125, 0.418640959359809) })
        {
            var solution = await silos.Client.SolveAsync(Chicago(lambda), new() { Partitions = partitions }, null, Token);
            Problems.AssertCertifies(solution, optimum);
        }
    }

    [Theory(Timeout = Hang)]
    [InlineData(SolveMethod.Matching, 1)]
    [InlineData(SolveMethod.Matching, 7)]
    [InlineData(SolveMethod.NetworkLasso, 4)]
    public async Task TheTraceIsTheAuthors(SolveMethod method, int partitions)
    {
        // Their first run has rho 1, in units that differ by method, and twice this objective.
        bool matching = method == SolveMethod.Matching;
        string file = SharedData.Path($"chicago/authors/ChiCrime005_{(matching ? "algorithm1" : "Network")}_obj_rhos.csv");
        double[] authors = [.. File.ReadLines(file).Take(2000).Select(Number)];
        var options = new SolverOptions
        {
            Method = method,
            Matching = matching ? Edges("matching.csv") : null,
            Rho = matching ? 0.5 : 0.25,
            Trace = true,
            Tolerance = 1e-15,
            MaxIterations = authors.Length,
            Partitions = partitions,
        };
        var job = await silos.Client.SubmitAsync(Chicago(0.025), options, null, Token);
        var trace = await job.WatchAsync(Token).ToListAsync(Token);
        Assert.Equal(Enumerable.Range(1, authors.Length), trace.Select(row => row.Iteration));
        Assert.All(trace, row => Assert.Equal(1, 2 * row.Objective / authors[row.Iteration - 1], 1e-7));
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static double[][] Rows(string file) =>
        [.. File.ReadLines(SharedData.Path("chicago/" + file)).Skip(1).Select(line => Array.ConvertAll(line.Split(','), Number))];

    private static Graph Edges(string file)
    {
        double[][] rows = Rows(file);
        return Graph.FromEdges(2167, Array.ConvertAll(rows, row => (int)row[0] - 1), Array.ConvertAll(rows, row => (int)row[1] - 1));
    }

    private static Problem Chicago(double lambda) => new(Edges("edges.csv"), Array.ConvertAll(Rows("values.csv"), row => row[1]), lambda);
}
