using Orleans.Placement;

namespace DistributedGfl.Grains;

[GrainType("gfl.silo"), Immovable, RandomPlacement]
internal sealed class SiloGrain(SiloServices silo) : Grain, ISiloGrain
{
    public Task<SiloLoad> Describe()
    {
        var address = silo.Local.SiloAddress;
        if (this.GetPrimaryKeyString() == address.ToParsableString())
            return Task.FromResult(silo.Ledger.Describe(address));

        // Orleans passes over a hint for a silo that it does not know yet, or any more.
        DeactivateOnIdle();
        throw new RefusedException(ClusterError.Unavailable, "A silo is joining or leaving the cluster.");
    }
}
