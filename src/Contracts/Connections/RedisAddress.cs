using System.Globalization;
using System.Net;
using StackExchange.Redis;

namespace DistributedGfl.Contracts;

/// <summary>Where a Redis is and how to sign in to it. Its text never holds the password.</summary>
internal sealed class RedisAddress
{
    public const string Rule = "HOST:PORT, or redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE], with rediss:// for TLS";

    private readonly ConfigurationOptions _options;
    private readonly string _shown;

    private RedisAddress(ConfigurationOptions options, string shown) => (_options, _shown) = (options, shown);

    /// <param name="text">As in <see cref="Rule"/>.</param>
    /// <param name="password">The password, if the text has none.</param>
    /// <exception cref="ArgumentException">The text is no such address. The message does not repeat it.</exception>
    public static RedisAddress Parse(string text, string? password)
    {
        int database = 0;
        if (!Uri.TryCreate(text.Contains("://", StringComparison.Ordinal) ? text : "redis://" + text, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "redis" or "rediss", Host.Length: > 0, Port: not 0, Query: "", Fragment: "" }
            || (uri.AbsolutePath.Length > 1
                && !int.TryParse(uri.AbsolutePath.AsSpan(1), NumberStyles.None, CultureInfo.InvariantCulture, out database)))
        {
            throw new ArgumentException($"The address of Redis must be {Rule}. Percent-encode any punctuation in a password.");
        }

        string[] login = Array.ConvertAll(uri.UserInfo.Split(':', 2), Uri.UnescapeDataString);
        int port = uri.Port < 0 ? 6379 : uri.Port;
        EndPoint endpoint = IPAddress.TryParse(uri.DnsSafeHost, out var address)
            ? new IPEndPoint(address, port)
            : new DnsEndPoint(uri.DnsSafeHost, port);
        var options = new ConfigurationOptions
        {
            EndPoints = { endpoint },
            User = login is [{ Length: > 0 } user, _] ? user : null,
            Password = login[^1].Length > 0 ? login[^1] : password,
            DefaultDatabase = database,
            Ssl = uri.Scheme == "rediss",
            ConnectRetry = 2,
            ReconnectRetryPolicy = new LinearRetry(500),
        };
        return new RedisAddress(options, $"{uri.Host}:{port}");
    }

    /// <summary>Opens a connection, which from then on mends itself.</summary>
    /// <param name="timeout">How long a command may take.</param>
    /// <exception cref="IOException">Redis cannot be reached, or refuses the password.</exception>
    public async Task<IConnectionMultiplexer> Connect(TimeSpan timeout)
    {
        var options = Options();
        options.AsyncTimeout = options.SyncTimeout = (int)timeout.TotalMilliseconds;
        ConnectionMultiplexer? connection = null;
        try
        {
            connection = await ConnectionMultiplexer.ConnectAsync(options).ConfigureAwait(false);
            await connection.GetDatabase().KeyExistsAsync(ClusterIdentity.Name).ConfigureAwait(false);
            return connection;
        }
        catch (Exception error) when (error is RedisException or TimeoutException or RedisCommandException)
        {
            connection?.Dispose();
            bool signIn = error.ToString().Contains("auth", StringComparison.OrdinalIgnoreCase);
            throw new IOException(
                signIn ? $"Redis at {this} refuses the password, or needs one."
                : connection is null ? $"Redis at {this} cannot be reached. Check that it is running, and its address."
                : $"Redis at {this} cannot be used: {error.Message}");
        }
    }

    public ConfigurationOptions Options() => _options.Clone();

    public override string ToString() => _shown;
}
