namespace DistributedGfl.Grains;

/// <summary>All that is stored of a job besides its blobs. The names of its members are part of the stored format.</summary>
/// <param name="Id">The name that clients know it by.</param>
/// <param name="Folder">Where its blobs are. A job that is deleted and submitted again gets another.</param>
/// <param name="Settings">The solve, in <c>SettingsFormat</c>.</param>
/// <param name="Submitted">When it was created, which is its place in the queue.</param>
internal sealed record JobRecord(string Id, Guid Folder, byte[] Settings, DateTimeOffset Submitted)
{
    public JobState State { get; init; }

    /// <summary>When it is removed, unless it is queued or running.</summary>
    public DateTimeOffset? Expires { get; init; }

    public Manifest? Manifest { get; init; }

    /// <summary>The folder of the job that it borrows its blocks from.</summary>
    public Guid? Source { get; init; }

    /// <summary>The job whose result is its warm start.</summary>
    public Loan? Start { get; init; }

    /// <summary>Other jobs have borrowed its blocks.</summary>
    public bool Lends { get; init; }

    public bool CancelRequested { get; init; }

    /// <summary>The number of attempts begun.</summary>
    public int Attempt { get; init; }

    /// <summary>What the partitions and parcels of the latest attempt are known by.</summary>
    public Guid AttemptId { get; init; }

    /// <summary>The silo of each partition in the latest attempt.</summary>
    public string[] Silos { get; init; } = [];

    /// <summary>The iteration that the latest attempt started from.</summary>
    public int ResumedFrom { get; init; }

    /// <summary>The attempts begun since a checkpoint was last stored.</summary>
    public int FruitlessAttempts { get; init; }

    /// <summary>The last two checkpoints, the newest last.</summary>
    public Checkpoint[] Checkpoints { get; init; } = [];

    /// <summary>The time that its attempts have run, as far as it was recorded.</summary>
    public TimeSpan Elapsed { get; init; }

    /// <summary>Why it failed, or what ended its last attempt.</summary>
    public string? Message { get; init; }

    public Harvest? Harvest { get; init; }

    public bool HasEnded() => State >= JobState.Done;

    public bool NeedsWork() => State is JobState.Queued or JobState.Running;

    public JobRecord EndedAs(JobState state, string? message, DateTimeOffset expires) =>
        this with { State = state, Message = message, Expires = expires, Checkpoints = [] };

    /// <summary>Whether a job that has ended still needs a shelf.</summary>
    public bool Keeps(string shelf) => Harvest is not null && (shelf == Shelves.Attachment || shelf == Shelves.Result(Attempt));
}

/// <summary>A checkpoint of which every block has stored its share.</summary>
/// <param name="Attempt">The attempt that took it.</param>
/// <param name="Number">Its number in that attempt.</param>
/// <param name="Iteration">The iterations done by then.</param>
/// <param name="Shares">Each block's share.</param>
/// <param name="Progress">The progress records up to it.</param>
internal sealed record Checkpoint(int Attempt, int Number, int Iteration, Blob[] Shares, Blob Progress)
{
    public string Shelf() => Shelves.Checkpoint(Attempt, Number);
}

/// <summary>What the attempt that finished a job has stored.</summary>
internal sealed record Harvest(StoredResult Result, Blob Progress, Costs Costs);

/// <summary>The job was deleted, or another activation of its coordinator has taken it over.</summary>
internal sealed class SupersededException() : Exception("The job was deleted or taken over.");
