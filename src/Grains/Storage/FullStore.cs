namespace DistributedGfl.Grains;

/// <summary>Tells a store that is full, which its user must do something about, from one that is only away for a while.</summary>
internal static class FullStore
{
    /// <summary>
    /// Returns null if the cause is another. Orleans wraps what a store throws, and keeps only the text of an error from Redis.
    /// </summary>
    public static RefusedException? Behind(Exception? error) => error switch
    {
        null => null,
        RefusedException { Error: ClusterError.StorageFull } full => full,
        _ when error.Message.Contains("OOM command not allowed", StringComparison.Ordinal)
            || error.Message.Contains("MISCONF", StringComparison.Ordinal) =>
            new(ClusterError.StorageFull, "Redis is full. Delete old jobs, give it more memory or disk, or start the silos with --data."),
        _ => Behind(error.InnerException),
    };
}
