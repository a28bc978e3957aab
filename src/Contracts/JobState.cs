namespace DistributedGfl;

/// <summary>Where a job stands.</summary>
public enum JobState
{
    /// <summary>Its client is still sending the problem.</summary>
    Uploading,

    /// <summary>It is stored, and waits for silos with room for it.</summary>
    Queued,

    /// <summary>It is being solved.</summary>
    Running,

    /// <summary>It has a solution, whose status says whether that is optimal.</summary>
    Done,

    /// <summary>It ended without a solution.</summary>
    Failed,

    /// <summary>It was asked to stop. If it was running, it has the best fit so far.</summary>
    Cancelled,
}
