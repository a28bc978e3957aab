namespace DistributedGfl.Tests;

/// <summary>Solves hand their work arrays on to later ones of the same size.</summary>
public class RecyclingTests
{
    [Theory]
    [InlineData("chain", 1, false)]
    [InlineData("chain", 1, true)]
    [InlineData("grid", 1, true)]
    [InlineData("grid", 2, false)]
    [InlineData("random", 1, true)]
    public async Task NoSolveChangesAnEarlierSolutionOrDependsOnIt(string shape, int blocks, bool duals)
    {
        var problem = Shapes.Problem(shape, 70_000, 1, 0.05, 1);
        var other = new Problem(problem.Graph, [.. problem.Observations.Select(y => 1e6 - y)], 0.1);
        var options = new SolverOptions { Partitions = blocks, KeepDuals = duals };
        var first = problem.Solve(options);
        var (values, flows, regions) = (first.Values.ToArray(), first.Duals.ToArray(), first.Regions.ToArray());

        other.Solve(options);
        Solution[] later = await Task.WhenAll(Task.Run(() => problem.Solve(options)), Task.Run(() => problem.Solve(options)));

        Assert.Equal(duals ? problem.Graph.EdgeCount : 0, flows.Length);
        Assert.All([first, .. later], solution => Assert.True(
            solution.Values.Span.SequenceEqual(values)
            && solution.Duals.Span.SequenceEqual(flows)
            && solution.Regions.Span.SequenceEqual(regions)));
    }
}
