using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Tests;

/// <summary>A development silo in this process, whose jobs go by a clock that the test sets.</summary>
public sealed class LifetimeTests : IDisposable
{
    private readonly Sandbox _box = new();
    private readonly Clock _clock = new();

    public void Dispose() => _box.Dispose();

    [Fact(Timeout = Hang)]
    public async Task AbandonedUploadsAndOldResultsExpireWithTheirData()
    {
        await using var silo = await _clock.StartSilo(_box.Folder, options => options.ResultLifetime = TimeSpan.FromSeconds(1));
        await using var client = new GflClient(silo.Grains);
        var upload = silo.Grains.GetGrain<IJobGrain>("abandoned");
        await upload.Create(Messages.Of(stream => SettingsFormat.Write(stream, new BlockPlan(Problems.Step(2, 8), new(), 1).Settings)));
        await upload.Upload(0, 0, new Chunk(new byte[10]));
        var done = await client.SubmitAsync(Problems.Step(8, 64), null, "done", Token);
        await done.AwaitEnd(Token);
        await client.SubmitAsync(Problems.Long, Problems.Endless, "running", Token);
        await Until("the finished job keeps only its result", () => Shelves() is ["problem", "problem", "result-1"]);

        _clock.Now += TimeSpan.FromMinutes(59);
        await Until("the result has expired", async () => await Ids() is ["abandoned", "running"] && Shelves() is ["problem", "problem"]);
        _clock.Now += TimeSpan.FromMinutes(2);
        await Until("the upload has expired", async () => await Ids() is ["running"] && Shelves() is ["problem"]);

        async Task<string[]> Ids() => [.. (await client.ListJobsAsync(Token)).Select(job => job.Id).Order()];
    }

    [Fact(Timeout = Hang)]
    public async Task AJobWaitsForTheMemoryThatItWasAcceptedWithAndThenFailsWithTheFigure()
    {
        await using (var large = await _clock.StartSilo(_box.Folder))
        {
            await using var first = new GflClient(large.Grains);
            await first.SubmitAsync(Problems.Long, Problems.Endless with { Partitions = 8 }, "stranded", Token);
        }

        await using var small = await _clock.StartSilo(_box.Folder, options => options.Memory = 4);
        await using var client = new GflClient(small.Grains);
        var job = client.GetJob("stranded");
        await Until(
            job, "it waits",
            status => status is { State: JobState.Queued, Message: { } text } && text.Contains("more silos", StringComparison.Ordinal));
        Problems.AssertSolvesStep(await client.SolveAsync(Problems.Step(2, 8), null, null, Token), 2, 8);

        _clock.Now += TimeSpan.FromHours(2);
        var failure = await Assert.ThrowsAsync<ClusterException>(() => job.GetSolutionAsync(Token));
        Assert.Matches("The job needs [0-9]+ MiB of memory.*The silos have 4 MiB", failure.Message);
    }

    [Fact(Timeout = Hang)]
    public async Task AStoreEndsItsAccessesBeforeItLetsGoOfItsFolder()
    {
        var (store, folder) = (new DirectoryChunkStore(_box.Folder), Guid.NewGuid());
        store.Claim(alone: true);
        await store.Put(folder, "old", "chunk", new byte[1]);
        TaskCompletionSource entered = new(TaskCreationOptions.RunContinuationsAsynchronously), released = new();
        var clearing = store.Clear(folder, _ => entered.TrySetResult() && released.Task.Wait(Hang, Token));
        await entered.Task;

        var closing = DedicatedThread.Run(store.Dispose);
        await Until("it refuses accesses", async () => await Record.ExceptionAsync(() => store.Get(folder, "old", "chunk")) is IOException);
        using var next = new DirectoryChunkStore(_box.Folder);
        Assert.Throws<IOException>(() => next.Claim(alone: true));
        released.SetResult();
        await closing;
        Assert.Empty(Directory.GetDirectories(_box.Folder));
        next.Claim(alone: true);
        await clearing;
    }

    private string[] Shelves()
    {
        try
        {
            return [.. Directory.GetDirectories(_box.Folder).SelectMany(Directory.GetDirectories).Select(shelf => Path.GetFileName(shelf))
                .Where(name => name != "records").Order()];
        }
        catch (DirectoryNotFoundException)
        {
            return [];
        }
    }
}
