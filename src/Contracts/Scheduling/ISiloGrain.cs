namespace DistributedGfl.Contracts;

/// <summary>Speaks for the silo whose address is its key.</summary>
[Alias("gfl.silo")]
internal interface ISiloGrain : IGrainWithStringKey
{
    [Alias("describe"), ResponseTimeout("00:00:03")]
    Task<SiloLoad> Describe();
}

/// <summary>What a silo has to offer.</summary>
/// <param name="Address">The silo.</param>
/// <param name="Threads">The threads that one job may use on it.</param>
/// <param name="Memory">The bytes that all its partitions may use.</param>
/// <param name="Reserved">The bytes that its partitions have reserved.</param>
/// <param name="IsLeaving">It has been asked to stop, and takes no work.</param>
[GenerateSerializer, Immutable, Alias("gfl.silo-load")]
internal sealed record SiloLoad(
    [property: Id(0)] SiloAddress Address,
    [property: Id(1)] int Threads,
    [property: Id(2)] long Memory,
    [property: Id(3)] long Reserved,
    [property: Id(4)] bool IsLeaving);
