namespace DistributedGfl.Contracts;

/// <summary>A partition or a coordinator, as the receiver of an attempt's messages.</summary>
[Alias("gfl.peer")]
internal interface IPeer : IGrain
{
    /// <summary>Returns false if the receiver is no part of the parcel's attempt. A sender that hears nothing sends again.</summary>
    [Alias("deliver"), ResponseTimeout("00:00:05")]
    Task<bool> Deliver(Parcel parcel);
}

/// <summary>A message, or a piece of a long one.</summary>
/// <param name="Attempt">The attempt that it belongs to, unique among all jobs.</param>
/// <param name="From">The sender's block; the coordinator has the number after the last block.</param>
/// <param name="Sequence">The number of parcels that this sender has sent to this receiver before.</param>
/// <param name="Subject">What the message is.</param>
/// <param name="Bytes">This piece.</param>
/// <param name="Rest">The bytes of the message that later parcels hold.</param>
[GenerateSerializer, Immutable, Alias("gfl.parcel")]
internal sealed record Parcel(
    [property: Id(0)] Guid Attempt,
    [property: Id(1)] int From,
    [property: Id(2)] long Sequence,
    [property: Id(3)] Subject Subject,
    [property: Id(4)] byte[] Bytes,
    [property: Id(5)] int Rest);

internal enum Subject
{
    /// <summary>The solver's own bytes.</summary>
    Solver,

    /// <summary>A partition has read its block, and describes its border.</summary>
    Loaded,

    /// <summary>A partition has tried to store its share of a checkpoint.</summary>
    Checkpoint,

    /// <summary>A partition has stored its share of the result.</summary>
    Finished,
}
