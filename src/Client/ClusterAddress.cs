using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Hosting;
using Orleans.Configuration;

namespace DistributedGfl.Client;

/// <summary>Where a cluster's gateways are listed, and how to speak to them. Its text never holds a password.</summary>
internal sealed class ClusterAddress
{
    private readonly RedisAddress? _redis;
    private readonly Uri[] _gateways = [];
    private readonly MutualTls? _tls;

    /// <exception cref="ArgumentException">The address is malformed, or the TLS files cannot be used.</exception>
    public ClusterAddress(GflClientOptions options)
    {
        ArgumentNullException.ThrowIfNull(options.Cluster);
        if (options.Cluster.Contains("://", StringComparison.Ordinal))
            _redis = RedisAddress.Parse(options.Cluster, options.RedisPassword);
        else
            _gateways = Array.ConvertAll(options.Cluster.Split(',', StringSplitOptions.TrimEntries), ParseGateway);
        _tls = options.Tls is null ? null : new MutualTls(options.Tls);
    }

    public bool UsesTls => _tls is not null;

    /// <summary>Finds the gateways, and returns the set-up of one Orleans client.</summary>
    /// <exception cref="IOException">Redis cannot be reached, or a host is not known.</exception>
    public async Task<Action<IClientBuilder>> Resolve()
    {
        var redis = _redis is null ? null : await _redis.Connect(TimeSpan.FromSeconds(5)).ConfigureAwait(false);
        var gateways = await Task.WhenAll(_gateways.Select(Locate)).ConfigureAwait(false);
        return client =>
        {
            // The membership table owns a connection that is not shared, and closes it with the client.
            if (redis is not null)
                client.UseRedisClustering(table =>
                    (table.ConfigurationOptions, table.CreateMultiplexer) = (new(), _ => Task.FromResult((redis, false))));
            else
                client.UseStaticClustering([.. gateways.SelectMany(endpoints => endpoints)]);
            if (_tls is not null)
                client.UseTls(_tls.Apply);
            client.Configure<ClusterOptions>(ClusterIdentity.Apply)
                .Configure<GatewayOptions>(list => list.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                .UseConnectionRetryFilter((_, _) => Task.FromResult(false));
        };
    }

    public override string ToString() =>
        _redis is null ? string.Join(",", _gateways.Select(gateway => gateway.Authority)) : $"redis://{_redis}";

    private static Uri ParseGateway(string text) =>
        Uri.TryCreate("gateway://" + text, UriKind.Absolute, out var uri)
            && uri is { Port: > 0, UserInfo: "", PathAndQuery: "/", Fragment: "" }
            ? uri
            : throw new ArgumentException(
                "The cluster's address must be HOST:PORT of a gateway, several between commas, or redis://HOST:PORT.");

    private static async Task<IEnumerable<IPEndPoint>> Locate(Uri gateway)
    {
        try
        {
            var addresses = await Dns.GetHostAddressesAsync(gateway.DnsSafeHost).ConfigureAwait(false);
            var first = Array.FindAll(addresses, address => address.AddressFamily == AddressFamily.InterNetwork);
            return (first.Length > 0 ? first : addresses).Distinct().Select(address => new IPEndPoint(address, gateway.Port));
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw new IOException($"The host {gateway.Host} is not known.", error);
        }
    }
}
