namespace DistributedGfl.Silo;

/// <summary>Keeps clients to the calls that are meant for them, whose arguments are checked.</summary>
internal sealed class ClientGate : IIncomingGrainCallFilter
{
    public Task Invoke(IIncomingGrainCallContext context)
    {
        // A second catalogue would be an empty one.
        RefusedException.Require(context.Grain is not IClusterGrain cluster || cluster.GetPrimaryKeyLong() == 0, "the cluster's key is 0");
        var contract = context.InterfaceMethod.DeclaringType;
        bool forSilos = contract == typeof(IManagementGrain) || contract == typeof(IRemindable)
            || (contract?.Assembly == typeof(IJobGrain).Assembly && contract != typeof(IJobGrain) && contract != typeof(IClusterGrain));

        // A silo's own threads call through a client that it hosts.
        return forSilos && context.SourceId is { } source && source.IsClient() && !source.Key.AsSpan().StartsWith("hosted-"u8)
            ? throw new RefusedException(ClusterError.Invalid, $"Only silos may call {contract!.Name}.")
            : context.Invoke();
    }
}
