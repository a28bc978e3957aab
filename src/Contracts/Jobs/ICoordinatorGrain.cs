namespace DistributedGfl.Contracts;

/// <summary>A job as the rest of the cluster sees it. It is the same grain as <see cref="IJobGrain"/>.</summary>
[Alias("gfl.coordinator")]
internal interface ICoordinatorGrain : IPeer, IGrainWithStringKey
{
    /// <summary>Makes sure that an unfinished job is being worked on, and removes one that has expired.</summary>
    [Alias("wake"), ResponseTimeout("00:00:10")]
    Task<Standing> Wake();

    /// <summary>Lets another job read this one's blocks or fits. An upload does not expire while it is being borrowed.</summary>
    [Alias("lend"), ResponseTimeout("00:00:05")]
    Task<Loan> Lend();
}

/// <summary>What the catalogue needs to know of a job.</summary>
/// <param name="Exists">Whether there is such a job.</param>
/// <param name="RestsUntil">The expiry of a job that has ended, before which it need not be woken.</param>
[GenerateSerializer, Immutable, Alias("gfl.standing")]
internal sealed record Standing([property: Id(0)] bool Exists, [property: Id(1)] DateTimeOffset? RestsUntil);
