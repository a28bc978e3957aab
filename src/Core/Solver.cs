using System.Diagnostics;
using DistributedGfl.Blocks;

namespace DistributedGfl;

/// <summary>Solves problems in this process.</summary>
public static class Solver
{
    /// <summary>Finds the fit, and a bound that proves how good it is.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="options">How to solve it; by default to a relative gap of 1e-6, on all cores.</param>
    /// <param name="progress">Hears of each check of the gap, on one of the solver's threads.</param>
    /// <param name="cancellationToken">Ends the solve with the best fit so far, and the status <see cref="SolveStatus.Cancelled"/>.</param>
    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    public static Solution Solve(
        Problem problem,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options ??= new SolverOptions();
        long began = Stopwatch.GetTimestamp();
        var session = new LocalSession(problem, options);
        var (solution, _) = session.Solve(session.Settings, null, progress, Stopwatch.GetElapsedTime(began), cancellationToken);
        session.Recycle();
        return solution;
    }
}
