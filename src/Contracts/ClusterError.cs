namespace DistributedGfl;

/// <summary>Why a cluster did not do what was asked.</summary>
public enum ClusterError
{
    /// <summary>The cluster cannot be reached or cannot take work for now. Jobs that it has accepted are not affected.</summary>
    Unavailable,

    /// <summary>The silos do not accept the request.</summary>
    Invalid,

    /// <summary>No job has the id: it was never submitted, was deleted, or has expired.</summary>
    JobNotFound,

    /// <summary>The id belongs to a job with another problem or other options.</summary>
    JobIdTaken,

    /// <summary>The job needs more memory than the silos have, even when idle.</summary>
    TooLarge,

    /// <summary>The cluster's data folder or Redis has no space left.</summary>
    StorageFull,

    /// <summary>The job failed, or its stored solution is damaged.</summary>
    JobFailed,

    /// <summary>The job was cancelled before it had a fit.</summary>
    JobCancelled,
}
