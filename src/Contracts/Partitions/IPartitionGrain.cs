namespace DistributedGfl.Contracts;

/// <summary>One block in one attempt. Its key is the block's number and the attempt's id, so it is never used twice.</summary>
[Alias("gfl.partition")]
internal interface IPartitionGrain : IPeer, IGrainWithIntegerCompoundKey
{
    /// <summary>Reserves memory and starts to take parcels. Returns false if the silo has no room after all.</summary>
    [Alias("prepare"), ResponseTimeout("00:00:10")]
    Task<bool> Prepare(Assignment assignment);

    /// <summary>
    /// Starts the work if that has not begun, renews its lease, and reports on it. It answers at once however long the block
    /// computes, so this is what liveness rests on.
    /// </summary>
    /// <param name="hurry">The solve is to end soon: cut long local steps short.</param>
    [Alias("pulse"), ResponseTimeout("00:00:05")]
    Task<PartitionHealth> Pulse(bool hurry);

    /// <summary>Ends the work, and waits a little while for its memory to be free.</summary>
    [Alias("release"), ResponseTimeout("00:00:03")]
    Task Release();
}

/// <summary>All that a partition needs to do its part.</summary>
[GenerateSerializer, Immutable, Alias("gfl.assignment")]
internal sealed record Assignment
{
    [Id(0)]
    public required string Job { get; init; }

    [Id(1)]
    public required Guid Folder { get; init; }

    [Id(2)]
    public required Guid AttemptId { get; init; }

    [Id(3)]
    public required int Attempt { get; init; }

    [Id(4)]
    public required byte[] Settings { get; init; }

    [Id(5)]
    public required int Index { get; init; }

    [Id(6)]
    public required UploadedBlock Block { get; init; }

    [Id(7)]
    public required SiloAddress Silo { get; init; }

    [Id(8)]
    public required int Threads { get; init; }

    /// <summary>The shelf of the checkpoint to resume from.</summary>
    [Id(9)]
    public string? CheckpointShelf { get; init; }

    /// <summary>This block's share of that checkpoint.</summary>
    [Id(10)]
    public Blob? Checkpoint { get; init; }

    /// <summary>The folder of the block, which is another job's if it is borrowed.</summary>
    [Id(11)]
    public required Guid BlockFolder { get; init; }

    /// <summary>The job whose fit of this block is the warm start.</summary>
    [Id(12)]
    public Loan? Start { get; init; }
}

/// <summary>How a partition is doing.</summary>
/// <param name="Setback">What ended its work, if anything went wrong.</param>
/// <param name="IsLeaving">Its silo has been asked to stop.</param>
[GenerateSerializer, Immutable, Alias("gfl.partition-health")]
internal sealed record PartitionHealth([property: Id(0)] Setback? Setback, [property: Id(1)] bool IsLeaving);

/// <summary>Why an attempt ended without a result.</summary>
[GenerateSerializer, Immutable, Alias("gfl.setback")]
internal sealed record Setback([property: Id(0)] Remedy Remedy, [property: Id(1)] string Cause);

internal enum Remedy
{
    /// <summary>Start again from the newest checkpoint.</summary>
    Resume,

    /// <summary>Start again from the checkpoint before the one that was used.</summary>
    DropCheckpoint,

    /// <summary>Another attempt would end in the same way.</summary>
    None,
}
