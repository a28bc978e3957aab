using DistributedGfl.Silo;
using Microsoft.Extensions.Configuration;

namespace DistributedGfl.Cli;

/// <summary>gfl silo: runs a silo until it is asked to stop.</summary>
internal sealed class SiloCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Runs a silo, which takes jobs. With no options it is a development silo: alone, on loopback, with its jobs in
        a local folder. Ctrl-C or SIGTERM hands its work over first. Each option can also be set under "Gfl" in
        appsettings.json, or as GFL_NAME.

        Examples:
          gfl silo
          gfl silo --redis 10.0.0.5:6379 --address 10.0.0.11 --tls /etc/gfl/tls --data /mnt/gfl
        """;

    private readonly Option<string> _port = command.Text("--port", "PORT", "The port for other silos [default: 11111]");
    private readonly Option<string> _gateway = command.Text("--gateway", "PORT", "The port for clients [default: 30000]");
    private readonly Option<string> _redis =
        command.Text("--redis", "HOST:PORT", "Joins the cluster that uses this Redis. Its password is GFL_REDIS_PASSWORD");
    private readonly Option<string> _data =
        command.Text("--data", "DIR", "A folder for bulk data, shared by all silos [default: Redis, or a local folder]");
    private readonly Option<string> _threads =
        command.Text("--threads", "N", "The threads that a job may use [default: one for each core]");
    private readonly Option<string> _memory =
        command.Text("--memory", "MIB", "The memory that all jobs may use [default: 75% of the machine's]");
    private readonly Option<string> _address = command.Text(
        "--address", "HOST", "The address to listen on. Any but loopback needs --tls or --insecure [default: 127.0.0.1]");
    private readonly Option<string> _tls =
        command.Text("--tls", "DIR", "Uses mutual TLS, with ca.crt, tls.crt and tls.key from this folder");
    private readonly Option<bool> _insecure = command.Switch("--insecure", "Lets anyone who reaches --address use the cluster");
    private readonly Option<string> _health = command.Text("--health", "PORT", "Answers HTTP at /health/live and /health/ready");
    private readonly Option<string> _dashboard = command.Text("--dashboard", "PORT", "Serves the Orleans dashboard on loopback");
    private readonly Option<string> _checkpoints =
        command.Text("--checkpoint-interval", "SECONDS", "The least time between a job's checkpoints, or 0 for none [default: 30]");
    private readonly Option<string> _settings =
        command.Text("--settings", "FILE", "A file of settings [default: appsettings.json, if it is there]");

    public static Command Create(Terminal terminal)
    {
        var command = new Command("silo", Description);
        return command.Does(new SiloCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        var configuration = SiloSettings.Load(parsed.GetValue(_settings));
        var options = Read(parsed, configuration);
        var silo = Start(options, configuration);
        try
        {
            terminal.Print($"ready: {silo.Description}");
            terminal.Interrupt.WaitHandle.WaitOne();
        }
        finally
        {
            silo.DisposeAsync().AsTask().GetAwaiter().GetResult();
        }

        return ExitCode.Success;
    }

    private GflSilo Start(GflSiloOptions options, IConfiguration configuration)
    {
        try
        {
            var starting = GflSilo.StartAsync(
                options, silo => SiloSettings.AddLogging(silo.Services, configuration, terminal.IsLive), terminal.Interrupt);
            return starting.GetAwaiter().GetResult();
        }
        catch (IOException error)
        {
            throw new CommandException(ExitCode.ClusterFailed, error.Message, error);
        }
    }

    private GflSiloOptions Read(ParseResult parsed, IConfiguration configuration)
    {
        var options = SiloSettings.Bind(configuration);
        options.Port = parsed.Whole(_port, 1, ushort.MaxValue) ?? options.Port;
        options.Gateway = parsed.Whole(_gateway, 1, ushort.MaxValue) ?? options.Gateway;
        options.Redis = parsed.GetValue(_redis) ?? options.Redis;
        options.Data = parsed.GetValue(_data) ?? options.Data;
        options.Threads = parsed.Whole(_threads, 1, SolverOptions.MostThreads) ?? options.Threads;
        options.Memory = parsed.Whole(_memory, 1) ?? options.Memory;
        options.Address = parsed.GetValue(_address) ?? options.Address;
        options.Tls = parsed.GetValue(_tls) ?? options.Tls;
        options.Insecure |= parsed.GetValue(_insecure);
        options.Health = parsed.Whole(_health, 1, ushort.MaxValue) ?? options.Health;
        options.Dashboard = parsed.Whole(_dashboard, 1, ushort.MaxValue) ?? options.Dashboard;
        if (parsed.Number(_checkpoints, "a number of seconds from 0 to 1e8", seconds => seconds is >= 0 and <= 1e8) is { } interval)
            options.CheckpointInterval = TimeSpan.FromSeconds(interval);
        return options;
    }
}
