using System.Runtime.CompilerServices;
using DistributedGfl.Client;
using DistributedGfl.Selection;

namespace DistributedGfl.Cli;

/// <summary>Follows a path wherever a command's solves run.</summary>
internal static class PathSite
{
    public static SolutionPath Follow(this SolveSite site, ParseResult parsed, LoadedProblem job, IProgress<SolveProgress> progress, Terminal terminal)
    {
        var path = new PathRun(job.Problem, job.Path!, job.Options, terminal.Interrupt) { Checks = progress }
            .Follow(site.IsCluster(parsed) ? OnCluster(site, parsed, terminal) : LocalFits.Open);
        terminal.Note(path.Reason);
        return path;
    }

    /// <summary>What a summary says of the choice.</summary>
    public static KeyValuePair<string, string>[] Choice(this SolutionPath path) =>
        [new("criterion", $"\"{LambdaFlags.Spell(path.Criterion)}\""), new("noise", Summary.Json(path.Noise)), new("reason", $"\"{path.Reason}\"")];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static SessionOpener OnCluster(SolveSite site, ParseResult parsed, Terminal terminal) => (problem, options, work) =>
        site.InSession(parsed, problem, options, terminal, session =>
        {
            work(new ClusterFits(session));
            return true;
        });
}
