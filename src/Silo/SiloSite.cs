using System.Net;
using System.Net.Sockets;
using StackExchange.Redis;

namespace DistributedGfl.Silo;

/// <summary>
/// All that a silo needs from its machine. It is checked and taken before Orleans starts, so that each fault has a clear message.
/// </summary>
internal sealed class SiloSite : IDisposable
{
    private readonly GflSiloOptions _options;
    private readonly RedisAddress? _redis;
    private readonly string? _folder;
    private readonly Stack<IDisposable> _held = [];

    /// <exception cref="ArgumentException">The options cannot work, or are not safe.</exception>
    public SiloSite(GflSiloOptions options)
    {
        _options = options;
        Listening = Resolve(options.Address);
        if (!IPAddress.IsLoopback(Listening) && options is { Tls: null, Insecure: false })
        {
            throw new ArgumentException(
                $"{options.Address} is not a loopback address, so anyone who reaches it could read, submit and delete jobs. "
                + "Give --tls DIR, or --insecure on a network that you trust.");
        }

        Advertised = Listening.Equals(IPAddress.Any) || Listening.Equals(IPAddress.IPv6Any) ? Resolve(Dns.GetHostName()) : Listening;
        Tls = options.Tls is null ? null : new MutualTls(options.Tls);
        if (Tls is { SuitsSilo: false })
        {
            throw new ArgumentException(
                $"tls.crt in {options.Tls} must be in date, be signed by ca.crt, and allow both server and client authentication.");
        }
        _redis = options.Redis is null ? null : RedisAddress.Parse(options.Redis, options.RedisPassword);
        string local =
            Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify);
        _folder = options.Data ?? (_redis is null ? Path.Combine(local, "gfl", $"silo-{options.Port}") : null);
    }

    public IPAddress Listening { get; }

    public IPAddress Advertised { get; }

    public MutualTls? Tls { get; }

    /// <summary>The connection for membership, reminders and records. Bulk data has its own, so that it cannot hold these up.</summary>
    public IConnectionMultiplexer? Redis { get; private set; }

    public IChunkStore Store { get; private set; } = null!;

    /// <exception cref="IOException">A port, Redis or the folder cannot be had.</exception>
    public async Task Open()
    {
        foreach (var (name, port) in _options.Ports)
            Claim(new IPEndPoint(name == nameof(_options.Dashboard) ? IPAddress.Loopback : Listening, port), name);
        if (_redis is not null)
            _held.Push(Redis = await _redis.Connect(TimeSpan.FromSeconds(5)).ConfigureAwait(false));
        if (_folder is null)
        {
            var bulk = await _redis!.Connect(TimeSpan.FromSeconds(20)).ConfigureAwait(false);
            _held.Push(bulk);
            Store = new RedisChunkStore(bulk.GetDatabase());
        }
        else
        {
            var store = new DirectoryChunkStore(_folder);
            _held.Push(store);
            store.Claim(alone: _redis is null);
            Store = store;
        }
    }

    public void Dispose()
    {
        while (_held.TryPop(out var held))
            held.Dispose();
    }

    public override string ToString() =>
        $"gateway {new IPEndPoint(Advertised, _options.Gateway)}, silo {new IPEndPoint(Advertised, _options.Port)}, "
        + (_redis is null ? "alone" : $"Redis {_redis}") + $", data in {(_folder is null ? "Redis" : Path.GetFullPath(_folder))}";

    private static IPAddress Resolve(string host)
    {
        try
        {
            return IPAddress.TryParse(host, out var address) ? address
                : Dns.GetHostAddresses(host).OrderBy(each => each.AddressFamily != AddressFamily.InterNetwork).First();
        }
        catch (Exception error) when (error is SocketException or InvalidOperationException)
        {
            throw new ArgumentException($"The silo's address {host} is neither an IP address nor a known host name.", error);
        }
    }

    /// <summary>
    /// Orleans binds with address reuse, so two silos could share a port and neither notice. A trial bind finds a listener, and
    /// the UDP port of the same number, held and never read, keeps out a silo that starts at the same moment.
    /// </summary>
    private void Claim(IPEndPoint endpoint, string option)
    {
        try
        {
            var token = new Socket(endpoint.AddressFamily, SocketType.Dgram, ProtocolType.Udp);
            _held.Push(token);
            token.Bind(endpoint);
            using var trial = new Socket(endpoint.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            trial.Bind(endpoint);
        }
        catch (SocketException error)
        {
            throw new IOException(
                error.SocketErrorCode == SocketError.AddressAlreadyInUse
                    ? $"Port {endpoint.Port} on {endpoint.Address} is in use. "
                        + $"Stop what holds it, or give another with --{option.ToLowerInvariant()}."
                    : $"The silo cannot listen on {endpoint}: {error.Message}.",
                error);
        }
    }
}
