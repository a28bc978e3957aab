using Orleans.Configuration;

namespace DistributedGfl.Contracts;

/// <summary>Every cluster has the same name, which starts its keys in Redis. Two that share a Redis use different databases.</summary>
internal static class ClusterIdentity
{
    public const string Name = "gfl";

    public static void Apply(ClusterOptions options) => (options.ClusterId, options.ServiceId) = (Name, Name);
}
