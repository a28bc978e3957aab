using DistributedGfl.Client;

namespace DistributedGfl.Cli;

/// <summary>The options that say how to reach running silos, and the use of a client with its failures turned into exit codes.</summary>
internal sealed class ClusterFlags(Command command, string? description = null)
{
    public const string Embedded = "embedded";

    private readonly Option<string> _cluster = command.Text(
        "--cluster", "C", description ?? "Gateways as HOST:PORT, or redis://HOST:PORT [default: GFL_CLUSTER, else 127.0.0.1:30000]");

    private readonly Option<string> _tls =
        command.Text("--tls", "DIR", "A folder with ca.crt, tls.crt and tls.key, for silos that use mutual TLS [default: GFL_TLS]");
    private readonly Option<string> _patience =
        command.Text("--patience", "SECONDS", "How long to wait for a cluster that has stopped answering [default: 60]");

    /// <summary>Waits for work on a cluster.</summary>
    public static T Await<T>(Func<Task<T>> work)
    {
        try
        {
            return work().GetAwaiter().GetResult();
        }
        catch (ClusterException error)
        {
            bool usage =
                error.Error is ClusterError.Invalid or ClusterError.JobNotFound or ClusterError.JobIdTaken or ClusterError.TooLarge;
            throw new CommandException(usage ? ExitCode.BadInput : ExitCode.ClusterFailed, error.Message, error);
        }
    }

    public string? Given(ParseResult parsed) => parsed.GetValue(_cluster);

    public T Use<T>(ParseResult parsed, Func<GflClient, Task<T>> work)
    {
        var options = new GflClientOptions
        {
            Tls = parsed.GetValue(_tls) ?? Variable("GFL_TLS"),
            RedisPassword = Variable("GFL_REDIS_PASSWORD"),
        };
        options.Cluster = Given(parsed) ?? Variable("GFL_CLUSTER") ?? options.Cluster;
        if (options.Cluster == Embedded)
            throw new InputException("An embedded silo ends with its command, so it keeps no jobs. "
                + "Start 'gfl silo' and give its address, or use 'gfl solve'.");
        if (parsed.Number(_patience, "a number of seconds from 0 to 1e9", seconds => seconds is >= 0 and <= 1e9) is { } patience)
            options.Patience = TimeSpan.FromSeconds(patience);
        using var client = new GflClient(options);
        return Await(() => work(client));
    }

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
