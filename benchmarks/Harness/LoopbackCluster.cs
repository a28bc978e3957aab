using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using DistributedGfl.Blocks;
using DistributedGfl.Client;
using DistributedGfl.Contracts;

namespace DistributedGfl.Benchmarks;

/// <summary>A redis-server and processes of the published gfl silo on loopback, with one thread each and a shared data folder.</summary>
internal sealed class LoopbackCluster : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);

    private readonly string _folder;
    private readonly List<Process> _processes = [];

    public LoopbackCluster(Settings settings, int silos)
    {
        _folder = Directory.CreateDirectory(Path.Combine(settings.Scratch, "cluster")).FullName;
        string redis = $"{FreePort()}";
        Client = new GflClient(new GflClientOptions { Cluster = $"redis://127.0.0.1:{redis}" });
        try
        {
            Redis = Start(
                "Ready to accept", "redis-server", "--bind", "127.0.0.1", "--port", redis,
                "--save", "", "--appendonly", "yes", "--appendfsync", "always");
            while (Silos.Count < silos)
            {
                int port = FreePort();
                Silos[$"127.0.0.1:{port}"] = Start(
                    "ready", settings.Gfl.Program, "silo", "--redis", $"127.0.0.1:{redis}", "--data", "data", "--threads", "1",
                    "--port", $"{port}", "--gateway", $"{FreePort()}");
            }
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public GflClient Client { get; }

    public Process Redis { get; }

    /// <summary>Each silo by its address.</summary>
    public Dictionary<string, Process> Silos { get; } = [];

    /// <summary>Polls a running job until something holds.</summary>
    public static JobSnapshot Await(Job job, Predicate<JobSnapshot> holds)
    {
        for (var clock = Stopwatch.StartNew(); ; Thread.Sleep(100))
        {
            var status = job.GetStatusAsync().GetAwaiter().GetResult().Snapshot;
            if (holds(status))
                return status;
            if (status.HasEnded || clock.Elapsed > Patience)
                throw new BenchmarkException($"The job did not get as far as the benchmark needs: {status}");
        }
    }

    /// <summary>The edges between blocks, and the seconds that making the plan takes.</summary>
    public static (long Cut, double Seconds) Partition(Problem problem, SolverOptions options)
    {
        var clock = Stopwatch.StartNew();
        var plan = new BlockPlan(problem, options, options.Partitions!.Value);
        double seconds = clock.Elapsed.TotalSeconds;
        return (Enumerable.Range(0, plan.Settings.Blocks).Sum(block => (long)plan[block].Border.Count) / 2, seconds);
    }

    public Job Submit(Problem problem, SolverOptions options) => Client.SubmitAsync(problem, options).GetAwaiter().GetResult();

    /// <summary>Solves a problem with each block on a silo of its own, and times the steps as the client sees them.</summary>
    public ClusterRun Solve(Problem problem, SolverOptions options)
    {
        var clock = Stopwatch.StartNew();
        var job = Submit(problem, options);
        double submitted = clock.Elapsed.TotalSeconds;
        var status = job.AwaitEnd(CancellationToken.None).GetAwaiter().GetResult();
        double ended = clock.Elapsed.TotalSeconds;
        var solution = job.GetSolutionAsync().GetAwaiter().GetResult();
        var run = new ClusterRun(solution, status.Costs!, submitted, ended - submitted, clock.Elapsed.TotalSeconds - ended);
        job.DeleteAsync().GetAwaiter().GetResult();
        return status.Attempt == 1
            && status.Silos.Distinct().Count() == options.Partitions
            && solution.Status is SolveStatus.Optimal or SolveStatus.IterationLimit
            ? run
            : throw new BenchmarkException($"The job ended as {solution.Status}, or did not run as planned: {status}");
    }

    public void Dispose()
    {
        Client.Dispose();
        foreach (var process in Enumerable.Reverse(_processes))
        {
            process.Kill();
            process.WaitForExit();
            process.Dispose();
        }

        Directory.Delete(_folder, recursive: true);
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private Process Start(string ready, params string[] command)
    {
        var info = new ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = _folder, RedirectStandardOutput = true };
        info.Environment["Logging__LogLevel__Default"] = info.Environment["Logging__LogLevel__DistributedGfl"] = "Critical";
        var process = Process.Start(info)!;
        _processes.Add(process);
        while (process.StandardOutput.ReadLine() is var line && line?.Contains(ready, StringComparison.Ordinal) != true)
        {
            if (line is null)
                throw new BenchmarkException($"'{string.Join(' ', command)}' ended before it was ready.");
        }

        return process;
    }
}

/// <summary>One job, with the seconds of its steps.</summary>
/// <param name="Solution">Its solution.</param>
/// <param name="Costs">What its silos spent on messages and checkpoints.</param>
/// <param name="Submit">Partitioning and upload.</param>
/// <param name="Run">From its acceptance to its end, which includes reading the blocks and storing the fits.</param>
/// <param name="Download">Fetching the fits and joining them.</param>
internal sealed record ClusterRun(Solution Solution, Costs Costs, double Submit, double Run, double Download);
