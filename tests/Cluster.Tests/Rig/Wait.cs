using System.Diagnostics;

// Fault tests mostly wait, so two run at once. More would starve silos, which time each other out.
[assembly: Xunit.v3.Parallelization(Mode = Xunit.Sdk.ParallelMode.Collections, MaxThreads = 2)]

namespace DistributedGfl.Tests;

/// <summary>Waiting with a bound that only a hang reaches, however loaded the machine.</summary>
internal static class Wait
{
    /// <summary>The time limit of a test, in milliseconds.</summary>
    public const int Hang = 180_000;

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static async Task Until(string what, Func<Task<bool>> holds)
    {
        for (var clock = Stopwatch.StartNew(); !await holds(); await Task.Delay(25, Token))
            Assert.True(clock.ElapsedMilliseconds < Hang / 2, $"Waited in vain until {what}.");
    }

    public static Task Until(string what, Func<bool> holds) => Until(what, () => Task.FromResult(holds()));

    public static async Task<JobSnapshot> Until(Job job, string what, Predicate<JobSnapshot> holds)
    {
        JobSnapshot status = null!;
        await Until(what, async () =>
        {
            status = (await job.GetStatusAsync(Token)).Snapshot;
            Assert.True(holds(status) || !status.HasEnded, $"The job ended before {what}: {status}");
            return holds(status);
        });
        return status;
    }
}
