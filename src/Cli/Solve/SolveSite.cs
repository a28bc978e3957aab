using System.Runtime.CompilerServices;
using DistributedGfl.Client;
using DistributedGfl.Selection;
using DistributedGfl.Silo;

namespace DistributedGfl.Cli;

/// <summary>
/// Where a solve runs. Orleans is named only in methods that are not inlined, so a solve in this process loads none of it.
/// </summary>
internal sealed class SolveSite(Command command)
{
    private readonly ClusterFlags _cluster =
        new(command, "embedded, for a silo in this process; HOST:PORT or redis://HOST:PORT for running silos [default: no silo]");

    /// <summary>
    /// Solves a problem. On running silos the job carries its labels, so that gfl result can finish what this process cannot.
    /// </summary>
    public Solution Solve(
        ParseResult parsed, Problem problem, SolverOptions options, IProgress<SolveProgress> progress, Terminal terminal,
        FitLabels? labels) =>
        _cluster.Given(parsed) switch
        {
            null => Solver.Solve(problem, options, progress, terminal.Interrupt),
            ClusterFlags.Embedded => OnEmbeddedSilo(problem, options, progress, terminal),
            _ => OnSilos(parsed, problem, options, progress, terminal, labels),
        };

    public bool IsCluster(ParseResult parsed) => _cluster.Given(parsed) is not null;

    public SolutionPath Follow(ParseResult parsed, LoadedProblem job, IProgress<SolveProgress> progress, Terminal terminal)
    {
        var run = new PathRun(job.Problem, job.Path!, job.Options, terminal.Interrupt) { Checks = progress };
        var path = IsCluster(parsed) ? FollowOnCluster(parsed, run, job.Options, terminal) : run.Follow(LocalFits.Open);
        terminal.Note(path.Reason);
        return path;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private SolutionPath FollowOnCluster(ParseResult parsed, PathRun run, SolverOptions options, Terminal terminal) =>
        _cluster.Given(parsed) == ClusterFlags.Embedded
            ? Embed(options, terminal, client => client.Follow(run, terminal.Interrupt))
            : _cluster.Use(parsed, client => client.Follow(run, terminal.Interrupt));

    private static T Embed<T>(SolverOptions options, Terminal terminal, Func<GflClient, Task<T>> work) => ClusterFlags.Await(async () =>
    {
        await using var silo = await GflSilo.StartEmbeddedAsync(options.Threads, null, terminal.Interrupt);
        await using var client = new GflClient(silo.Grains);
        return await work(client);
    });

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Solution OnEmbeddedSilo(Problem problem, SolverOptions options, IProgress<SolveProgress> progress, Terminal terminal) =>
        Embed(options, terminal, client => client.SolveAsync(problem, options, progress, terminal.Interrupt));

    [MethodImpl(MethodImplOptions.NoInlining)]
    private Solution OnSilos(ParseResult parsed, Problem problem, SolverOptions options,
        IProgress<SolveProgress> progress, Terminal terminal, FitLabels? labels) =>
        _cluster.Use(parsed, async client =>
        {
            var job = await client.Submit(problem, options, null, labels?.ToBytes(), terminal.Interrupt);
            terminal.Note($"submitted as job {job.Id}.");
            return await job.SeeThrough(progress, keep: false, terminal.Interrupt);
        });
}
