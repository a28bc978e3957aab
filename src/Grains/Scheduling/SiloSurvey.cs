using Orleans.Runtime.Placement;

namespace DistributedGfl.Grains;

/// <summary>Asks the silos what they have.</summary>
internal static class SiloSurvey
{
    /// <summary>The silos that take work. It throws while one that is still a member does not answer.</summary>
    public static async Task<SiloLoad[]> Take(SiloServices silo)
    {
        var members = silo.Membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active);
        var loads = await Task.WhenAll(members.Select(member => member.SiloAddress).Order().Select(
            address => On(address, () => silo.Grains.GetGrain<ISiloGrain>(address.ToParsableString()).Describe())));
        return Array.FindAll(loads, load => !load.IsLeaving);
    }

    /// <summary>Makes a call that activates its grain on a given silo. The hint ends with this method's execution context.</summary>
    public static async Task<T> On<T>(SiloAddress address, Func<Task<T>> call)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, address);
        return await call();
    }
}
