namespace DistributedGfl.Tests;

public sealed class CheckpointTests : RecoveryTest
{
    [Fact(Timeout = Hang)]
    public async Task RedisIsKilledWhileTheJobEndsAndIsStartedAgain()
    {
        var before = await Start();
        Cluster.Redis.Kill();
        await Until(
            "a checkpoint has failed",
            () => Cluster.Silos.Exists(silo => silo.Process.Error.Contains("without a new checkpoint", StringComparison.Ordinal)));
        Cluster.Switch(FaultySilo.Brake, on: false);
        await Cluster.StartRedis();
        await AssertFinishes();
        Assert.DoesNotContain(Cluster.Silos, silo => silo.Process.HasExited);
        Assert.Equal(before.Id, Assert.Single(await Cluster.Client.ListJobsAsync(Token)).Id);
    }

    [Fact(Timeout = Hang)]
    public async Task ASiloIsKilledWhileItWritesACheckpoint()
    {
        var before = await Start();
        Cluster.Switch(FaultySilo.DieInCheckpoint, on: true);
        await Until("a silo has died", () => Cluster.Silos.Exists(silo => silo.Process.HasExited));
        await AssertResumes(before);

        // The torn checkpoint never counted, so it was never tried.
        Assert.DoesNotContain(Cluster.Silos, silo => silo.Process.Error.Contains("damaged", StringComparison.Ordinal));
    }

    [Fact(Timeout = Hang)]
    public async Task ADamagedCheckpointGivesWayToTheOneBeforeIt()
    {
        Cluster.Box.Variables["GFL_DATA"] = Cluster.Box.PathOf("data");
        await Start(silos: 1, watch: false);
        await Until(Job, "there are two checkpoints", job => job.Checkpoints.Length == 2);

        // The silo is stopped the proper way and so adds a last one, whose iteration it logs.
        var silo = Cluster.Silos[0];
        silo.Process.Signal("TERM");
        int[] iterations = [.. (await silo.Process.Ends(0)).Error.Split("stored a checkpoint at iteration ").Skip(1)
            .Select(rest => int.Parse(rest.Split(' ')[0], System.Globalization.CultureInfo.InvariantCulture))];
        string newest = Directory.GetFiles(Cluster.Box.PathOf("data"), "block-1.0", SearchOption.AllDirectories)
            .MaxBy(File.GetLastWriteTimeUtc)!;
        byte[] bytes = await File.ReadAllBytesAsync(newest, Token);
        bytes[bytes.Length / 2] ^= 1;
        await File.WriteAllBytesAsync(newest, bytes, Token);

        await Cluster.Restart(silo);
        Watch();
        var after = await AssertFinishes();
        Assert.Equal((3, iterations[^2]), (after.Attempt, after.ResumedFrom));
        Assert.Contains("a checkpoint is damaged", silo.Process.Error, StringComparison.Ordinal);
    }

    [Theory(Timeout = Hang)]
    [InlineData(true)]
    [InlineData(false)]
    public async Task ASiloThatIsAskedToStopHandsItsWorkOver(bool coordinates)
    {
        Cluster.Box.Variables["GFL_CHECKPOINT_INTERVAL"] = "0";
        var before = await Start(until: job => job.Iterations > 0);
        Assert.Empty(before.Checkpoints);
        var leaving = Cluster.Silos.Single(silo => silo.Address == before.Coordinator == coordinates);
        leaving.Process.Signal("TERM");
        await leaving.Process.Ends(0);
        var after = await AssertFinishes();
        Assert.InRange(after.ResumedFrom, before.Iterations, after.Iterations);
        Assert.DoesNotContain(leaving.Address, after.Silos);
    }
}
