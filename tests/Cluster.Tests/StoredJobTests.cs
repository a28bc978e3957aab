using System.Runtime.CompilerServices;
using DistributedGfl.Formats;

namespace DistributedGfl.Tests;

/// <summary>
/// Each folder in Fixtures is the data folder of a development silo of some release, with a finished job and one that was stopped at
/// a checkpoint. Later releases must read them all. After a format gets a new version, add a folder with:
/// dotnet run --project tests/Cluster.Tests -- -explicit only -method '*WriteFixture'
/// </summary>
public sealed class StoredJobTests
{
    private const int Length = 512;
    private const string Newest = "release-0.1";

    public static TheoryData<string> Releases => [.. Directory.GetDirectories(Fixtures).Select(folder => Path.GetFileName(folder))];

    private static string Fixtures => Path.Combine(AppContext.BaseDirectory, "Fixtures");

    [Theory(Timeout = Hang)]
    [MemberData(nameof(Releases))]
    public async Task TheJobsOfEveryReleaseAreReadAndResumed(string release)
    {
        using var box = new Sandbox();
        Copy(Path.Combine(Fixtures, release), box.Folder);
        await using var silo = await new Clock().StartSilo(box.Folder);
        await using var client = new GflClient(silo.Grains);
        Assert.Equal(["finished", "stopped"], (await client.ListJobsAsync(Token)).Select(job => job.Id));

        var (solution, attachment) = await client.GetJob("finished").Fetch(withAttachment: true, Token);
        Problems.AssertSolvesStep(solution, 4, 16);
        Assert.Equal(["id", "height", "region"], FitLabels.FromBytes(attachment!).Header());
        Assert.Equal(solution.Objective, (await client.GetJob("finished").WatchAsync(Token).LastAsync(Token)).Objective);

        var stopped = client.GetJob("stopped");
        var status = await Until(stopped, "it iterates again", job => job.Attempt > 1 && job.Iterations > job.ResumedFrom + 100);
        Assert.True(status is { Attempt: 2, ResumedFrom: > 0 }, $"Its checkpoint was not used: {status}");
        await stopped.CancelAsync(Token);
        var best = await stopped.GetSolutionAsync(Token);
        Assert.InRange(1 - (2.0 / Length), best.Bound, best.Objective + 1e-12);
    }

    [Fact(Explicit = true, Timeout = Hang)]
    public async Task WriteFixture()
    {
        using var box = new Sandbox();
        await using (var silo = await new Clock().StartSilo(box.Folder))
        {
            await using var client = new GflClient(silo.Grains);
            byte[] labels = new FitLabels(IdIndex.Range(1, 64), ["height"]).ToBytes();
            await (await client.Submit(Problems.Step(4, 16), new() { Partitions = 2 }, "finished", labels, Token)).AwaitEnd(Token);
            var stopped = await client.SubmitAsync(Problems.Step(1, Length), Problems.Endless, "stopped", Token);
            await Until(stopped, "it iterates", job => job.Iterations > 0);
        }

        File.Delete(box.PathOf("lock"));
        string target = Path.Combine(SourceFolder(), "Fixtures", Newest);
        Assert.False(Directory.Exists(target), $"{target} exists. Name a new release, or remove it if that was never published.");
        Copy(box.Folder, target);
    }

    private static string SourceFolder([CallerFilePath] string file = "") => Path.GetDirectoryName(file)!;

    private static void Copy(string from, string to)
    {
        foreach (string file in Directory.GetFiles(from, "*", SearchOption.AllDirectories))
        {
            string copy = Path.Combine(to, Path.GetRelativePath(from, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy)!);
            File.WriteAllBytes(copy, File.ReadAllBytes(file));
        }
    }
}
