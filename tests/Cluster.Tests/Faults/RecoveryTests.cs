namespace DistributedGfl.Tests;

/// <summary>A job meets a fault in mid-solve, and must go on from a checkpoint as if nothing had happened.</summary>
public sealed class RecoveryTests : IDisposable
{
    /// <summary>About a thousand iterations, each of them reported.</summary>
    private static readonly SolverOptions Traced = new() { Rho = 0.3, Trace = true, Partitions = 2 };

    private readonly RedisCluster _cluster = new();
    private Job _job = null!;
    private Task<List<SolveProgress>> _watched = null!;

    public void Dispose() => _cluster.Dispose();

    [Fact(Timeout = Hang)]
    public async Task APartitionsSiloIsKilled()
    {
        var before = await Start(silos: 3);
        var victim = _cluster.At(before.Silos.First(silo => silo != before.Coordinator));
        victim.Process.Kill();
        var after = await AssertResumes(before);
        Assert.DoesNotContain(victim.Address, after.Silos);
        Assert.Equal(2, after.Silos.Distinct().Count());
    }

    [Fact(Timeout = Hang)]
    public async Task TheCoordinatorsSiloIsKilledAndNoClientIsThereToNotice()
    {
        var before = await Start(watch: false);
        var victim = _cluster.At(before.Coordinator);
        victim.Process.Kill();
        _cluster.Switch(FaultySilo.Brake, on: false);
        var survivor = _cluster.Silos.Single(silo => silo != victim).Process;
        await Until("the other silo has finished the job", () => survivor.Error.Contains($"Job {_job.Id} has ended as Done", StringComparison.Ordinal));
        _watched = _job.WatchAsync(Token).ToListAsync(Token).AsTask();
        await AssertResumes(before);
    }

    [Fact(Timeout = Hang)]
    public async Task TheClientsGatewayIsKilled()
    {
        var before = await Start();
        var victim = _cluster.Silos.Single(silo => silo.Address != before.Coordinator);
        await using var client = new GflClient(new GflClientOptions { Cluster = $"localhost:{victim.Gateway}", Patience = TimeSpan.FromMilliseconds(Hang) });
        await client.ListJobsAsync(Token);
        var waiting = client.GetJob(_job.Id).GetSolutionAsync(Token);
        victim.Process.Kill();

        // The client that found its gateways in Redis moves to the other; the one that knows only this one waits for its return.
        await AssertResumes(before);
        Assert.False(waiting.IsCompleted);
        await _cluster.Restart(victim);
        Problems.AssertSolvesStep(await waiting, 8, 64);
    }

    [Fact(Timeout = Hang)]
    public async Task TheCoordinatorsSiloIsFrozenAndThenWoken()
    {
        var before = await Start();
        var frozen = _cluster.At(before.Coordinator).Process;
        frozen.Signal("STOP");
        await Until(_job, "another coordinator iterates", job => job.Attempt > before.Attempt && job.Iterations > job.ResumedFrom);

        // It wakes believing that the job is its own, and must do it no harm before it learns that it was voted out.
        frozen.Signal("CONT");
        await frozen.Ends();
        await AssertResumes(before);
    }

    [Fact(Timeout = Hang)]
    public async Task AllSilosAreKilledAndStartedAgain()
    {
        var before = await Start();
        _cluster.Silos.ForEach(silo => silo.Process.Kill());
        await _cluster.Restart([.. _cluster.Silos]);
        await AssertResumes(before);
    }

    [Fact(Timeout = Hang)]
    public async Task RedisIsKilledWhileTheJobEndsAndIsStartedAgain()
    {
        var before = await Start();
        _cluster.Redis.Kill();
        await Until("a checkpoint has failed", () => _cluster.Silos.Exists(silo => silo.Process.Error.Contains("without a new checkpoint", StringComparison.Ordinal)));
        _cluster.Switch(FaultySilo.Brake, on: false);
        await _cluster.StartRedis();
        await AssertFinishes();
        Assert.DoesNotContain(_cluster.Silos, silo => silo.Process.HasExited);
        Assert.Equal(before.Id, Assert.Single(await _cluster.Client.ListJobsAsync(Token)).Id);
    }

    [Fact(Timeout = Hang)]
    public async Task ASiloIsKilledWhileItWritesACheckpoint()
    {
        var before = await Start();
        _cluster.Switch(FaultySilo.DieInCheckpoint, on: true);
        await Until("a silo has died", () => _cluster.Silos.Exists(silo => silo.Process.HasExited));
        await AssertResumes(before);

        // The torn checkpoint never counted, so it was never tried.
        Assert.DoesNotContain(_cluster.Silos, silo => silo.Process.Error.Contains("damaged", StringComparison.Ordinal));
    }

    [Fact(Timeout = Hang)]
    public async Task ADamagedCheckpointGivesWayToTheOneBeforeIt()
    {
        _cluster.Box.Variables["GFL_DATA"] = _cluster.Box.PathOf("data");
        await Start(silos: 1, watch: false);
        await Until(_job, "there are two checkpoints", job => job.Checkpoints.Length == 2);

        // The silo is stopped the proper way and so adds a last one, whose iteration it logs.
        var silo = _cluster.Silos[0];
        silo.Process.Signal("TERM");
        int[] iterations = [.. (await silo.Process.Ends(0)).Error.Split("stored a checkpoint at iteration ").Skip(1)
            .Select(rest => int.Parse(rest.Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture))];
        string newest = Directory.GetFiles(_cluster.Box.PathOf("data"), "block-1.0", SearchOption.AllDirectories).MaxBy(File.GetLastWriteTimeUtc)!;
        byte[] bytes = await File.ReadAllBytesAsync(newest, Token);
        bytes[bytes.Length / 2] ^= 1;
        await File.WriteAllBytesAsync(newest, bytes, Token);

        await _cluster.Restart(silo);
        _watched = _job.WatchAsync(Token).ToListAsync(Token).AsTask();
        var after = await AssertFinishes();
        Assert.Equal((3, iterations[^2]), (after.Attempt, after.ResumedFrom));
        Assert.Contains("a checkpoint is damaged", silo.Process.Error, StringComparison.Ordinal);
    }

    [Theory(Timeout = Hang)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ASiloThatIsAskedToStopHandsItsWorkOver(bool coordinates)
    {
        _cluster.Box.Variables["GFL_CHECKPOINT_INTERVAL"] = "0";
        var before = await Start(until: job => job.Iterations > 0);
        Assert.Empty(before.Checkpoints);
        var leaving = _cluster.Silos.Single(silo => silo.Address == before.Coordinator == coordinates);
        leaving.Process.Signal("TERM");
        await leaving.Process.Ends(0);
        var after = await AssertFinishes();
        Assert.InRange(after.ResumedFrom, before.Iterations, after.Iterations);
        Assert.DoesNotContain(leaving.Address, after.Silos);
    }

    private async Task<JobSnapshot> Start(int silos = 2, bool watch = true, Predicate<JobSnapshot>? until = null)
    {
        await _cluster.Start(silos);
        _cluster.Switch(FaultySilo.Brake, on: true);
        _job = await _cluster.Client.SubmitAsync(Problems.Step(8, 64), Traced, null, Token);
        if (watch)
            _watched = _job.WatchAsync(Token).ToListAsync(Token).AsTask();
        return await Until(_job, "it is under way", until ?? (job => job.Checkpoints.Length > 0));
    }

    private async Task<JobSnapshot> AssertResumes(JobSnapshot before)
    {
        var after = await AssertFinishes();
        Assert.True(after.Attempt > before.Attempt, $"The fault did not end the attempt: {after}");
        Assert.InRange(after.ResumedFrom, before.Checkpoints[^1], after.Iterations);
        return after;
    }

    /// <summary>The optimum is certified, and the client has heard of every iteration once, as an undisturbed solve would tell it.</summary>
    private async Task<JobSnapshot> AssertFinishes()
    {
        _cluster.Switch(FaultySilo.Brake, on: false);
        var solution = await _job.GetSolutionAsync(Token);
        Problems.AssertSolvesStep(solution, 8, 64);

        var (trace, undisturbed) = (await _watched, new Recorder());
        Solver.Solve(Problems.Step(8, 64), Traced, undisturbed, Token);
        Assert.Equal(Enumerable.Range(1, solution.Iterations), trace.Select(row => row.Iteration));
        Assert.All(trace.Zip(undisturbed), rows => Assert.Equal(rows.Second.Objective, rows.First.Objective, 1e-9));
        return (await _job.GetStatusAsync(Token)).Snapshot;
    }
}
