namespace DistributedGfl.Grains;

/// <summary>All that the grains write to the log.</summary>
internal static partial class Log
{
    [LoggerMessage(1, LogLevel.Information, "Job {Job} is queued: {Vertices} vertices and {Edges} edges in {Partitions} partitions")]
    public static partial void Accepted(this ILogger log, string job, int vertices, int edges, int partitions);

    [LoggerMessage(2, LogLevel.Information, "Job {Job} starts attempt {Attempt} from iteration {Iteration} on {Silos}")]
    public static partial void AttemptStarts(this ILogger log, string job, int attempt, int iteration, string silos);

    [LoggerMessage(3, LogLevel.Warning, "Job {Job} ends attempt {Attempt}: {Cause}")]
    public static partial void AttemptLost(this ILogger log, string job, int attempt, string cause);

    [LoggerMessage(4, LogLevel.Information, "Job {Job} stored a checkpoint at iteration {Iteration} in {Seconds:F3} s")]
    public static partial void Checkpointed(this ILogger log, string job, int iteration, double seconds);

    [LoggerMessage(5, LogLevel.Warning, "Job {Job} goes on without a new checkpoint: {Cause}")]
    public static partial void CheckpointSkipped(this ILogger log, string job, string cause);

    [LoggerMessage(6, LogLevel.Information, "Job {Job} has ended as {State}. {Detail}")]
    public static partial void Ended(this ILogger log, string job, JobState state, string detail);

    [LoggerMessage(7, LogLevel.Information, "Job {Job} is removed")]
    public static partial void Removed(this ILogger log, string job);

    [LoggerMessage(8, LogLevel.Warning, "Job {Job} is held up, and will try again: {Cause}")]
    public static partial void HeldUp(this ILogger log, string job, string cause);

    [LoggerMessage(9, LogLevel.Error, "The solver failed in job {Job}")]
    public static partial void SolverFailed(this ILogger log, string job, Exception error);

    [LoggerMessage(10, LogLevel.Debug, "Could not {Chore}, which will be made up for later")]
    public static partial void ChoreFailed(this ILogger log, string chore, Exception error);

    /// <summary>Awaits work that a lease, a patrol or a sweep makes up for if it fails.</summary>
    public static async Task Chore(this ILogger log, string chore, Task work)
    {
        try
        {
            await work;
        }
        catch (Exception error)
        {
            log.ChoreFailed(chore, error);
        }
    }
}
