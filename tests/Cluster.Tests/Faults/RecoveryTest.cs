namespace DistributedGfl.Tests;

/// <summary>A job meets a fault in mid-solve, and must go on from a checkpoint as if nothing had happened.</summary>
public abstract class RecoveryTest : IDisposable
{
    /// <summary>About a thousand iterations, each of them reported.</summary>
    private static readonly SolverOptions Traced = new() { Rho = 0.3, Trace = true, Partitions = 2 };

    private Task<List<SolveProgress>> _watched = null!;

    private protected RedisCluster Cluster { get; } = new();

    private protected Job Job { get; private set; } = null!;

    public void Dispose()
    {
        Cluster.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected void Watch() => _watched = Job.WatchAsync(Token).ToListAsync(Token).AsTask();

    private protected async Task<JobSnapshot> Start(int silos = 2, bool watch = true, Predicate<JobSnapshot>? until = null)
    {
        await Cluster.Start(silos);
        Cluster.Switch(FaultySilo.Brake, on: true);
        Job = await Cluster.Client.SubmitAsync(Problems.Step(8, 64), Traced, null, Token);
        if (watch)
            Watch();
        return await Until(Job, "it is under way", until ?? (job => job.Checkpoints.Length > 0));
    }

    private protected async Task<JobSnapshot> AssertResumes(JobSnapshot before)
    {
        var after = await AssertFinishes();
        Assert.True(after.Attempt > before.Attempt, $"The fault did not end the attempt: {after}");
        Assert.InRange(after.ResumedFrom, before.Checkpoints[^1], after.Iterations);
        return after;
    }

    /// <summary>
    /// The optimum is certified, and the client has heard of every iteration once, as an undisturbed solve would tell it.
    /// </summary>
    private protected async Task<JobSnapshot> AssertFinishes()
    {
        Cluster.Switch(FaultySilo.Brake, on: false);
        var solution = await Job.GetSolutionAsync(Token);
        Problems.AssertSolvesStep(solution, 8, 64);

        var (trace, undisturbed) = (await _watched, new Recorder());
        Solver.Solve(Problems.Step(8, 64), Traced, undisturbed, Token);
        Assert.Equal(Enumerable.Range(1, solution.Iterations), trace.Select(row => row.Iteration));
        Assert.All(trace.Zip(undisturbed), rows => Assert.Equal(rows.Second.Objective, rows.First.Objective, 1e-9));
        return (await Job.GetStatusAsync(Token)).Snapshot;
    }
}
