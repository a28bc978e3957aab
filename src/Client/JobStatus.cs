namespace DistributedGfl.Client;

/// <summary>A job at one moment.</summary>
public sealed class JobStatus
{
    internal JobStatus(JobSnapshot snapshot) => Snapshot = snapshot;

    /// <summary>The job's id.</summary>
    public string Id => Snapshot.Id;

    /// <summary>Where it stands.</summary>
    public JobState State => Snapshot.State;

    /// <summary>The attempts begun: 0 before it first runs, and one more after each failure or hand-over.</summary>
    public int Attempt => Snapshot.Attempt;

    /// <summary>The iterations done.</summary>
    public int Iterations => Snapshot.Iterations;

    /// <summary>The relative duality gap at the last check, if there has been one.</summary>
    public double? Gap => Snapshot.Gap;

    /// <summary>The time for which it has run.</summary>
    public TimeSpan Elapsed => Snapshot.Elapsed;

    /// <summary>When it was submitted.</summary>
    public DateTimeOffset Submitted => Snapshot.Submitted;

    /// <summary>When it will be removed. A job that is queued or running does not expire.</summary>
    public DateTimeOffset? Expires => Snapshot.Expires;

    /// <summary>Why it waits or has failed, or what ended its previous attempt.</summary>
    public string? Message => Snapshot.Message;

    /// <summary>The address of each partition's silo in the latest attempt.</summary>
    public IReadOnlyList<string> Silos => Snapshot.Silos;

    internal JobSnapshot Snapshot { get; }
}
