namespace DistributedGfl.Client;

/// <summary>How to reach a cluster.</summary>
public sealed class GflClientOptions
{
    /// <summary>
    /// Gateways as HOST:PORT, between commas; or the cluster's Redis as redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], which
    /// follows silos as they come and go. The default is a development silo on this machine.
    /// </summary>
    public string Cluster { get; set; } = "127.0.0.1:30000";

    /// <summary>The password of Redis, if <see cref="Cluster"/> holds none.</summary>
    public string? RedisPassword { get; set; }

    /// <summary>A folder with ca.crt, tls.crt and tls.key as PEM, for silos that use mutual TLS.</summary>
    public string? Tls { get; set; }

    /// <summary>How long a call is tried again while a cluster that has been reached does not answer.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromMinutes(1);
}
