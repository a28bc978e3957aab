namespace DistributedGfl.Tests;

public sealed class SiloLossTests : RecoveryTest
{
    [Fact(Timeout = Hang)]
    public async Task APartitionsSiloIsKilled()
    {
        var before = await Start(silos: 3);
        var victim = Cluster.At(before.Silos.First(silo => silo != before.Coordinator));
        victim.Process.Kill();
        var after = await AssertResumes(before);
        Assert.DoesNotContain(victim.Address, after.Silos);
        Assert.Equal(2, after.Silos.Distinct().Count());
    }

    [Fact(Timeout = Hang)]
    public async Task TheCoordinatorsSiloIsKilledAndNoClientIsThereToNotice()
    {
        var before = await Start(watch: false);
        var victim = Cluster.At(before.Coordinator);
        victim.Process.Kill();
        Cluster.Switch(FaultySilo.Brake, on: false);
        var survivor = Cluster.Silos.Single(silo => silo != victim).Process;
        await Until(
            "the other silo has finished the job",
            () => survivor.Error.Contains($"Job {Job.Id} has ended as Done", StringComparison.Ordinal));
        Watch();
        await AssertResumes(before);
    }

    [Fact(Timeout = Hang)]
    public async Task TheClientsGatewayIsKilled()
    {
        var before = await Start();
        var victim = Cluster.Silos.Single(silo => silo.Address != before.Coordinator);
        await using var client =
            new GflClient(new GflClientOptions { Cluster = $"localhost:{victim.Gateway}", Patience = TimeSpan.FromMilliseconds(Hang) });
        await client.ListJobsAsync(Token);
        var waiting = client.GetJob(Job.Id).GetSolutionAsync(Token);
        victim.Process.Kill();

        // The client that found its gateways in Redis moves to the other; the one that knows only this one waits for its return.
        await AssertResumes(before);
        Assert.False(waiting.IsCompleted);
        await Cluster.Restart(victim);
        Problems.AssertSolvesStep(await waiting, 8, 64);
    }

    [Fact(Timeout = Hang)]
    public async Task TheCoordinatorsSiloIsFrozenAndThenWoken()
    {
        var before = await Start();
        var frozen = Cluster.At(before.Coordinator).Process;
        frozen.Signal("STOP");
        await Until(Job, "another coordinator iterates", job => job.Attempt > before.Attempt && job.Iterations > job.ResumedFrom);

        // It wakes believing that the job is its own, and must do it no harm before it learns that it was voted out.
        frozen.Signal("CONT");
        await frozen.Ends();
        await AssertResumes(before);
    }

    [Fact(Timeout = Hang)]
    public async Task AllSilosAreKilledAndStartedAgain()
    {
        var before = await Start();
        Cluster.Silos.ForEach(silo => silo.Process.Kill());
        await Cluster.Restart([.. Cluster.Silos]);
        await AssertResumes(before);
    }
}
