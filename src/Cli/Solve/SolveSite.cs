using System.Diagnostics;

namespace DistributedGfl.Cli;

/// <summary>Where a solve runs.</summary>
internal sealed class SolveSite(Command command)
{
    public Solution Solve(ParseResult parsed, Problem problem, SolverOptions options, IProgress<SolveProgress> progress, Terminal terminal)
    {
        Debug.Assert(parsed.CommandResult.Command == command, "The options belong to another command.");
        return Solver.Solve(problem, options, progress, terminal.Interrupt);
    }
}
