using System.Text.Json;
using DistributedGfl.Generating;

namespace DistributedGfl.Tests;

/// <summary>Silos stay up, while messages, clients and sizes go wrong.</summary>
public sealed class StrainTests : IDisposable
{
    private readonly RedisCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact(Timeout = Hang)]
    public async Task MessagesAreDroppedRepeatedDelayedAndReordered()
    {
        await _cluster.Start(2);
        _cluster.Switch(FaultySilo.Chaos, on: true);

        // A graph with hubs has borders of several parcels; a grid takes the exact finish.
        (Problem, SolverOptions)[] cases =
        [
            (new SyntheticProblem(new PowerLawGraph(4000), width: 16).ToProblem(0.05),
                new() { Method = SolveMethod.Matching, Partitions = 3, Tolerance = 1e-4 }),
            (new SyntheticProblem(new SyntheticGrid([60, 60])).ToProblem(0.5), new() { Partitions = 4 }),
        ];
        foreach (var (problem, options) in cases)
        {
            var job = await _cluster.Client.SubmitAsync(problem, options, null, Token);
            var (solution, undisturbed) = (await job.GetSolutionAsync(Token), Solver.Solve(problem, options, null, Token));
            Assert.Equal(SolveStatus.Optimal, solution.Status);
            Assert.Equal(undisturbed.Values.ToArray(), solution.Values.ToArray());
            Assert.Equal(1, (await job.GetStatusAsync(Token)).Attempt);
        }

        Assert.All(
            ["dropped", "unacknowledged", "repeated", "delayed", "overtaken"],
            fault => Assert.True(File.Exists(_cluster.Box.PathOf(fault)), fault));
    }

    [Fact(Timeout = Hang)]
    public async Task ABlockAndAResultAreLargerThanAnOrleansMessage()
    {
        // With lambda 0 the fit is the data, so every byte can be checked and no time goes into solving.
        const int Vertices = 1_700_000, Width = 8;
        _cluster.Box.Variables["GFL_MEMORY"] = "4096";
        await _cluster.Start(1, "--appendonly", "no");
        double[] values = new double[Vertices * Width];
        for (int i = 0; i < values.Length; i++)
            values[i] = i;
        Assert.True(values.Length * sizeof(double) > 100 << 20);
        var solution = await _cluster.Client.SolveAsync(
            new Problem(Graph.FromEdges(Vertices, [0], [1]), values, 0), new() { Partitions = 1 }, null, Token);
        Assert.Equal((SolveStatus.Optimal, 0), (solution.Status, solution.Objective));
        Assert.True(solution.Values.Span.SequenceEqual(values));
    }

    [Fact(Timeout = Hang)]
    public async Task TwentyJobsAtOnceShareSilosThatHoldOnlyAFew()
    {
        _cluster.Box.Variables["GFL_MEMORY"] = "5";
        await _cluster.Start(2);
        _cluster.Switch(FaultySilo.HoldParcels, on: true);
        var jobs = await Task.WhenAll(Enumerable.Range(1, 20).Select(
            rows => _cluster.Client.SubmitAsync(Problems.Step(rows, 32), new() { Partitions = 2 }, null, Token)));

        // Each block takes a little over a mebibyte, so each silo holds four.
        await Until("four run while sixteen wait", async () =>
        {
            var states = (await _cluster.Client.ListJobsAsync(Token)).Select(job => job.State).ToList();
            return states.Count(state => state == JobState.Running) == 4 && states.Count(state => state == JobState.Queued) == 16;
        });
        _cluster.Switch(FaultySilo.HoldParcels, on: false);
        foreach (var (index, job) in jobs.Index())
            Problems.AssertSolvesStep(await job.GetSolutionAsync(Token), index + 1, 32);
    }

    [Fact(Timeout = Hang)]
    public async Task AClientIsKilledDuringItsUploadAndAnotherDuringItsWait()
    {
        await _cluster.Start(1);
        var box = _cluster.Box;
        string problem = $"{box.WriteStep(8, 64)} --rho 0.3 --partitions 2 --cluster {_cluster.Address}";

        _cluster.Switch(FaultySilo.HoldUploads, on: true);
        var uploading = box.Gfl($"submit {problem} --job first");
        await Until("the upload is half done", () => File.Exists(box.PathOf("upload-held")));
        uploading.Kill();
        _cluster.Switch(FaultySilo.HoldUploads, on: false);
        var abandoned = Assert.Single(await _cluster.Client.ListJobsAsync(Token));
        Assert.Equal((JobState.Uploading, true), (abandoned.State, abandoned.Expires is not null));
        Assert.Equal("first", (await box.Gfl($"submit {problem} --job first").Ends(0)).Output);
        Problems.AssertSolvesStep(await _cluster.Client.GetJob("first").GetSolutionAsync(Token), 8, 64);

        _cluster.Switch(FaultySilo.Brake, on: true);
        var waiting = box.Gfl($"solve {problem}");
        await Until("the second job runs", async () => await _cluster.Client.ListJobsAsync(Token) is [_, { Iterations: > 0 }]);
        waiting.Kill();
        _cluster.Switch(FaultySilo.Brake, on: false);
        string id = (await _cluster.Client.ListJobsAsync(Token))[1].Id;
        var result = await box.Gfl($"result {id} --cluster {_cluster.Address} --wait --json --out fit.csv").Ends(0);
        Assert.Equal(7.75, JsonElement.Parse(result.Output).GetProperty("objective").GetDouble(), 1e-5);
        Assert.StartsWith("v511,0.968", File.ReadLines(box.PathOf("fit.csv")).Last(), StringComparison.Ordinal);
    }

    [Fact(Timeout = Hang)]
    public async Task RedisFillsUpAndTheClusterGoesOn()
    {
        await _cluster.Start(1, "--maxmemory", "8mb");
        var refusal = await Assert.ThrowsAsync<ClusterException>(
            () => _cluster.Client.SubmitAsync(Problems.Step(1000, 1000), null, null, Token));
        Assert.Equal(ClusterError.StorageFull, refusal.Error);
        await Until("the upload is gone", async () => await _cluster.Client.ListJobsAsync(Token) is []);
        Problems.AssertSolvesStep(await _cluster.Client.SolveAsync(Problems.Step(8, 64), null, null, Token), 8, 64);
    }

    [Theory(Timeout = Hang)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ASmallDataFolderFillsUp(bool recordsInRedis)
    {
        // The silo gets a file system of 1 MiB that only it can see, and that goes with it.
        var box = _cluster.Box;
        Directory.CreateDirectory(box.PathOf("data"));
        string[] confined = ["unshare", "-Urm", "sh", "-c", "mount -t tmpfs -o size=1m none data && exec \"$@\"", "sh"];
        Assert.SkipUnless(
            Child.IsInstalled("unshare") && (await box.Start([.. confined, "true"]).Ends()).ExitCode == 0,
            "unshare cannot mount a tmpfs here.");
        if (recordsInRedis)
            await _cluster.StartRedis();
        else
            box.Variables.Remove("GFL_REDIS");
        string gateway = Sandbox.Text(Sandbox.FreePort());
        box.Variables["GFL_CHECKPOINT_INTERVAL"] = "0.001";
        var silo = await box.Start([.. confined, .. Child.Dotnet(
            "gfl", "silo", "--data", "data", "--port", Sandbox.Text(Sandbox.FreePort()), "--gateway", gateway)]).Says("ready");
        await using var client = new GflClient(new GflClientOptions { Cluster = $"127.0.0.1:{gateway}" });
        var options = new SolverOptions { Rho = 2, Partitions = 1 };

        // A grid takes 24 bytes a vertex as a block, 12 as a result and over 24 as a checkpoint.
        var upload = await Assert.ThrowsAsync<ClusterException>(() => client.SubmitAsync(Problems.Step(3000, 32), options, null, Token));
        Assert.Equal(ClusterError.StorageFull, upload.Error);
        await Until("the upload is gone", async () => await client.ListJobsAsync(Token) is []);

        var result = await Assert.ThrowsAsync<ClusterException>(() => client.SolveAsync(Problems.Step(1100, 32), options, null, Token));
        Assert.Equal(ClusterError.JobFailed, result.Error);
        Assert.Contains("data folder data is full", result.Message, StringComparison.Ordinal);
        await client.GetJob(Assert.Single(await client.ListJobsAsync(Token)).Id).DeleteAsync(Token);

        var job = await client.SubmitAsync(Problems.Step(750, 32), options, null, Token);
        Problems.AssertSolvesStep(await job.GetSolutionAsync(Token), 750, 32);
        await Until(
            "the log tells of it",
            () => silo.Error.Contains($"Job {job.Id} goes on without a new checkpoint", StringComparison.Ordinal));
    }
}
