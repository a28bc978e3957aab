using System.Diagnostics;
using DistributedGfl.Blocks;
using DistributedGfl.Coordination;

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
        var plan = new BlockPlan(problem, options, options.Partitions ?? 1);
        var settings = plan.Settings;
        var coordinator = new Coordinator(settings, progress, Stopwatch.GetElapsedTime(began));
        using var cancelling = cancellationToken.Register(coordinator.Cancel);
        using var hurry = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        if (options.TimeLimit - coordinator.Elapsed is { TotalDays: < 24 } left)
            hurry.CancelAfter(TimeSpan.FromMilliseconds(Math.Max(0, left.TotalMilliseconds) + 10));
        int threads = Math.Max(1, (options.Threads ?? Environment.ProcessorCount) / settings.Blocks);
        var fits = new BlockFit[settings.Blocks];
        new LocalExchange(coordinator, settings.Blocks).Run(
            (block, link) => fits[block] = BlockSolver.Run(plan[block], settings, link, threads, null, hurry.Token));
        var assembly = new FitAssembly(settings);
        foreach (var fit in fits)
            assembly.Add(fit);
        return assembly.Finish(coordinator.Outcome!);
    }
}
