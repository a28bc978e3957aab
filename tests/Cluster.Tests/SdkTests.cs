using MathNet.Numerics.LinearAlgebra;
using Microsoft.Extensions.DependencyInjection;
using QuikGraph;

namespace DistributedGfl.Tests;

[Collection<OnTwoSilos>]
public sealed class SdkTests(TwoSilos silos)
{
    private GflClient Client => silos.Client;

    [Fact(Timeout = Hang)]
    public async Task CancellingASolveGivesTheBestFitSoFar()
    {
        using var cancel = new CancellationTokenSource();
        Recorder progress = null!;
        progress = new Recorder { Then = () => cancel.CancelAfter(progress[^1].Iteration > 100 ? 0 : Timeout.Infinite) };
        var solution = await Client.SolveAsync(Problems.Long, Problems.Endless, progress, cancel.Token);

        // The data itself has objective 1, and the optimum is 1 - 2 / length.
        Assert.Equal(SolveStatus.Cancelled, solution.Status);
        Assert.InRange(1 - (2.0 / Problems.LongLength), solution.Bound, solution.Objective);
        Assert.True(solution.Bound > 0.5 && solution.Iterations > 100);
        Assert.Equal((solution.Objective, solution.Bound), (progress[^1].Objective, progress[^1].Bound));
    }

    [Fact(Timeout = Hang)]
    public async Task LimitsEndAJobAsDone()
    {
        var timed = await Client.SubmitAsync(Problems.Long, Problems.Endless with { TimeLimit = TimeSpan.FromSeconds(0.2) }, null, Token);
        Assert.Equal(SolveStatus.TimeLimit, (await timed.GetSolutionAsync(Token)).Status);
        Assert.Equal(JobState.Done, (await timed.GetStatusAsync(Token)).State);
        var counted = await Client.SolveAsync(Problems.Long, Problems.Endless with { MaxIterations = 70 }, null, Token);
        Assert.Equal((SolveStatus.IterationLimit, 70), (counted.Status, counted.Iterations));
    }

    [Fact(Timeout = Hang)]
    public async Task CancellingAWaitLeavesTheJobAndDeletingEndsEveryWait()
    {
        var job = await Client.SubmitAsync(Problems.Long, Problems.Endless, null, Token);
        using var impatient = new CancellationTokenSource(100);
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => job.GetSolutionAsync(impatient.Token));
        await Until(job, "it still runs", status => status.Iterations > 0);
        var waiting = job.GetSolutionAsync(Token);
        await job.DeleteAsync(Token);
        await Refused(ClusterError.JobNotFound, () => waiting);
        await Refused(ClusterError.JobNotFound, () => job.DeleteAsync(Token));
        await Refused(ClusterError.JobNotFound, () => job.CancelAsync(Token));
        await Refused(ClusterError.JobNotFound, () => job.GetStatusAsync(Token));
    }

    [Fact(Timeout = Hang)]
    public async Task ASubmissionRepeatedUnderOneIdMakesOneJob()
    {
        var options = new SolverOptions { Partitions = 3 };
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Client.SubmitAsync(Problems.Step(8, 64), options, "once", Token)));
        Problems.AssertSolvesStep(await Client.GetJob("once").GetSolutionAsync(Token), 8, 64);
        var again = await Client.SubmitAsync(Problems.Step(8, 64), new(), "once", Token);
        Assert.Equal((JobState.Done, 1), ((await again.GetStatusAsync(Token)).State, (await again.GetStatusAsync(Token)).Attempt));
        Assert.Single(await Client.ListJobsAsync(Token), job => job.Id == "once");

        // Other settings, and other data of the same size.
        await Refused(ClusterError.JobIdTaken, () => Client.SubmitAsync(Problems.Step(8, 64, lambda: 2), options, "once", Token));
        await Refused(
            ClusterError.JobIdTaken,
            () => Client.SubmitAsync(new Problem(Graph.Grid(8, 64), new double[512], 1), options, "once", Token));
        Problems.AssertSolvesStep(await again.GetSolutionAsync(Token), 8, 64);

        await again.DeleteAsync(Token);
        await Client.SubmitAsync(Problems.Step(8, 64, lambda: 2), options, "once", Token);
        Problems.AssertSolvesStep(await again.GetSolutionAsync(Token), 8, 64, lambda: 2);
    }

    [Fact(Timeout = Hang)]
    public async Task JobsWaitForMemoryInTheirOrderAndOneThatCanNeverFitIsRefused()
    {
        // A block takes at least a mebibyte, so two jobs of 80 blocks do not fit together.
        var many = new SolverOptions { Partitions = (int)(TwoSilos.Memory >> 20) * 5 / 4 };
        var running = await Client.SubmitAsync(Problems.Long, Problems.Endless with { Partitions = many.Partitions }, null, Token);
        await Until(running, "it runs", job => job.Iterations > 0);
        var large = await Client.SubmitAsync(Problems.Step(2, 8), many, null, Token);
        await Until(large, "it waits for memory", job => job.Message?.Contains("of memory to be free", StringComparison.Ordinal) == true);
        var small = await Client.SubmitAsync(Problems.Step(2, 8), new(), null, Token);
        await Until(small, "it waits its turn", job => job.Message?.Contains("behind", StringComparison.Ordinal) == true);

        var dropped = await Client.SubmitAsync(Problems.Step(2, 8), new(), null, Token);
        await dropped.CancelAsync(Token);
        await Refused(ClusterError.JobCancelled, () => dropped.GetSolutionAsync(Token));
        await running.CancelAsync(Token);
        Problems.AssertSolvesStep(await large.GetSolutionAsync(Token), 2, 8);
        Problems.AssertSolvesStep(await small.GetSolutionAsync(Token), 2, 8);

        var refusal = await Refused(
            ClusterError.TooLarge, () => Client.SubmitAsync(Problems.Step(2, 8), new() { Partitions = 200 }, "vast", Token));
        Assert.StartsWith(
            "The job needs 200 MiB of memory, 1 MiB for its largest block. The silos have 128 MiB",
            refusal.Message, StringComparison.Ordinal);
        await Refused(ClusterError.JobNotFound, () => Client.GetJob("vast").GetStatusAsync(Token));
    }

    [Fact(Timeout = Hang)]
    public async Task BytesExchangedFollowTheCutAndNotTheGraph()
    {
        // Halving a grid that is longer than it is high cuts one edge in each row.
        double narrow = await BytesPerIteration(40, 200), wide = await BytesPerIteration(40, 1600);
        double high = await BytesPerIteration(160, 400);
        Assert.InRange(wide / narrow, 0.9, 1.1);
        Assert.InRange(high / wide, 3.5, 4.5);

        async Task<double> BytesPerIteration(int rows, int columns)
        {
            var job = await Client.SubmitAsync(Problems.Step(rows, columns), Problems.Endless with { MaxIterations = 128 }, null, Token);
            return (await job.AwaitEnd(Token)).Costs!.BytesExchanged / 128.0;
        }
    }

    [Fact(Timeout = Hang)]
    public async Task ArgumentsAreCheckedBeforeAJobIsMade()
    {
        int before = (await Client.ListJobsAsync(Token)).Count;
        var problem = Problems.Step(2, 8);
        await Assert.ThrowsAsync<ArgumentNullException>(() => Client.SubmitAsync(null!, null, null, Token));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Client.SubmitAsync(problem, new() { Tolerance = 0 }, null, Token));
        await Assert.ThrowsAsync<ArgumentOutOfRangeException>(() => Client.SubmitAsync(problem, new() { Partitions = 0 }, null, Token));
        await Assert.ThrowsAnyAsync<ArgumentException>(
            () => Client.SubmitAsync(problem, new() { Matching = Graph.FromEdges(16, [0], [5]) }, null, Token));
        foreach (string id in new[] { "", "../up", "a/b", "a b", ".hidden", "é", new string('a', 65) })
            await Assert.ThrowsAsync<ArgumentException>(() => Client.SubmitAsync(problem, null, id, Token));
        Assert.Equal(before, (await Client.ListJobsAsync(Token)).Count);
    }

    [Fact(Timeout = Hang)]
    public async Task QuikGraphAndMathNetGoInAndComeOut()
    {
        var roads = new AdjacencyGraph<string, TaggedEdge<string, double>>();
        roads.AddVertexRange(["b", "alone", "a"]);
        roads.AddEdge(new("a", "b", 2));
        var graph = roads.ToGraph(edge => edge.Tag);
        Assert.Equal([new Edge(0, 2, 2)], graph.Edges);
        Assert.Equal(
            graph.Edges, Matrix<double>.Build.SparseOfArray(new double[,] { { -9, 0, 2 }, { 0, 0, 0 }, { 2, 0, 0 } }).ToGraph().Edges);

        // The ends are 5 apart along (3, 4) / 5, and each moves by lambda w / a: 1 and 0.5.
        var values = Matrix<double>.Build.DenseOfArray(new double[,] { { 0, 0 }, { 7, 7 }, { 3, 4 } });
        var fit = await Client.SolveAsync(
            values.ToProblem(graph, 0.5, Vector<double>.Build.Dense([1, 1, 2])), new() { Tolerance = 1e-10 }, null, Token);
        var expected = Matrix<double>.Build.DenseOfArray(new[,] { { 0.6, 0.8 }, { 7, 7 }, { 2.7, 3.6 } });
        Assert.InRange((fit.ToMatrix() - expected).FrobeniusNorm(), 0, 1e-4);
        var scalar = await Client.SolveAsync(values.Column(0).ToProblem(graph, 0.5), new() { Tolerance = 1e-10 }, null, Token);
        Assert.InRange((scalar.ToVector() - Vector<double>.Build.Dense([1, 7, 2])).L2Norm(), 0, 1e-4);

        Assert.Throws<ArgumentException>(fit.ToVector);
        Assert.Throws<ArgumentException>(() => values.ToGraph());
        Assert.Throws<ArgumentException>(() => values.Transpose().ToProblem(graph, 1));
        Assert.Throws<ArgumentException>(() => Vector<double>.Build.Dense(6).ToProblem(graph, 1));
        Assert.ThrowsAny<ArgumentException>(() => roads.ToGraph(_ => -1));
    }

    [Fact(Timeout = Hang)]
    public async Task DependencyInjectionGivesOneClientWithItsOptions()
    {
        string address = $"127.0.0.1:{Sandbox.FreePort()}";
        using var services = new ServiceCollection()
            .AddGflClient(options => (options.Cluster, options.Patience) = (address, TimeSpan.Zero))
            .BuildServiceProvider();
        var client = services.GetRequiredService<GflClient>();
        Assert.Same(client, services.GetRequiredService<GflClient>());
        Assert.Contains(
            address, (await Refused(ClusterError.Unavailable, () => client.ListJobsAsync(Token))).Message, StringComparison.Ordinal);
    }

    private static async Task<ClusterException> Refused(ClusterError expected, Func<Task> call)
    {
        var refusal = await Assert.ThrowsAsync<ClusterException>(call);
        Assert.Equal(expected, refusal.Error);
        return refusal;
    }
}
