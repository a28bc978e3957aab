namespace DistributedGfl.Tests.Models;

[Collection<OnTwoSilos>]
public sealed class ClusterPathTests(TwoSilos silos)
{
    [Fact(Timeout = Hang)]
    public async Task APathOfRegressionsOnSilosIsThatOfThisProcessAndLeavesNoJob()
    {
        var random = new Random(1);
        double[] cells =
        [
            .. Enumerable.Range(0, 36)
                .Select(v => (Slope: v / 18, Z: random.NextDouble()))
                .SelectMany(row => new[] { (row.Slope * row.Z) + (0.1 * random.NextDouble()), row.Z }),
        ];
        var problem = new Problem(Graph.Grid(6, 6), new Observations(cells, 2), 0, new Model { Loss = Loss.Regression(0.01) });
        var (path, options) = (new PathOptions { Lambdas = [3, 0.03], Folds = 2 }, new SolverOptions { Partitions = 3 });
        int before = (await silos.Client.ListJobsAsync(Token)).Count;

        var remote = await silos.Client.SolvePathAsync(problem, path, options, null, Token);

        Assert.Equal(PathSolver.Solve(problem, path, options, null, Token).Steps, remote.Steps);
        Assert.Equal((SolveStatus.Optimal, 0.03), (remote.Solution.Status, remote.Solution.Lambda));
        await Until("its jobs are gone", async () => (await silos.Client.ListJobsAsync(Token)).Count == before);
    }
}
