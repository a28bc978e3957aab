namespace DistributedGfl.Contracts;

/// <summary>A job at one moment. The SDK's <c>JobStatus</c> describes each member.</summary>
[GenerateSerializer, Immutable, Alias("gfl.snapshot")]
internal sealed record JobSnapshot
{
    [Id(0)]
    public required string Id { get; init; }

    [Id(1)]
    public JobState State { get; init; }

    [Id(2)]
    public int Attempt { get; init; }

    [Id(3)]
    public DateTimeOffset Submitted { get; init; }

    [Id(4)]
    public DateTimeOffset? Expires { get; init; }

    [Id(5)]
    public int Vertices { get; init; }

    [Id(6)]
    public int Edges { get; init; }

    [Id(7)]
    public int Partitions { get; init; }

    [Id(8)]
    public int Iterations { get; init; }

    [Id(9)]
    public double? Gap { get; init; }

    [Id(10)]
    public TimeSpan Elapsed { get; init; }

    [Id(11)]
    public string? Message { get; init; }

    /// <summary>The silo of each partition in the latest attempt.</summary>
    [Id(12)]
    public string[] Silos { get; init; } = [];

    /// <summary>The silo of the coordinator.</summary>
    [Id(13)]
    public string? Coordinator { get; init; }

    /// <summary>The iterations of the checkpoints that are kept, the newest last.</summary>
    [Id(14)]
    public int[] Checkpoints { get; init; } = [];

    /// <summary>The iteration that the latest attempt started from.</summary>
    [Id(15)]
    public int ResumedFrom { get; init; }

    /// <summary>What the latest attempt had spent by its result, or by its last checkpoint.</summary>
    [Id(16)]
    public Costs? Costs { get; init; }

    public bool HasEnded => State >= JobState.Done;
}

/// <summary>What an attempt spent on being distributed.</summary>
/// <param name="BytesExchanged">The bytes that partitions sent to each other and to the coordinator.</param>
/// <param name="Waiting">The mean time for which a partition waited for a message.</param>
/// <param name="Checkpoints">The number of checkpoints taken.</param>
/// <param name="Checkpointing">The time that they took.</param>
/// <param name="Loading">The time until every partition had read and checked its block.</param>
[GenerateSerializer, Immutable, Alias("gfl.costs")]
internal sealed record Costs(
    [property: Id(0)] long BytesExchanged,
    [property: Id(1)] TimeSpan Waiting,
    [property: Id(2)] int Checkpoints,
    [property: Id(3)] TimeSpan Checkpointing,
    [property: Id(4)] TimeSpan Loading);
