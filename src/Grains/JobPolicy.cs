namespace DistributedGfl.Grains;

/// <summary>The times and counts that jobs are run by. A silo's options describe those that can be set.</summary>
internal sealed record JobPolicy
{
    /// <summary>The most jobs that may be uploading, queued or running.</summary>
    public const int MostUnfinished = 1000;

    /// <summary>
    /// A job fails after this many attempts in a row that stored no checkpoint, so that it cannot take down silos for ever.
    /// </summary>
    public const int MostFruitlessAttempts = 10;

    /// <summary>How long a coordinator and a partition wait to hear from each other while membership says that both are alive.</summary>
    public static readonly TimeSpan Lease = TimeSpan.FromSeconds(60);

    /// <summary>The least time between checkpoints, or zero for none but those of a hand-over.</summary>
    public TimeSpan CheckpointInterval { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>The next checkpoint waits at least this many times what the last took, which keeps their cost under 10%.</summary>
    public int WorkPerCheckpoint { get; init; } = 15;

    public TimeSpan UploadLifetime { get; init; } = TimeSpan.FromHours(1);

    public TimeSpan ResultLifetime { get; init; } = TimeSpan.FromDays(7);

    /// <summary>How long an accepted job waits for silos to come back while those that are left could never hold it.</summary>
    public TimeSpan WaitForSilos { get; init; } = TimeSpan.FromHours(1);

    public TimeSpan SweepPeriod => TimeSpan.FromSeconds(Math.Clamp(ResultLifetime.TotalSeconds, 1, 60));
}
