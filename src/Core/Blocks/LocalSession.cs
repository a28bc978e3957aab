using DistributedGfl.Coordination;
using DistributedGfl.Direct;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A problem's blocks in this process, ready to be solved again and again under other settings.</summary>
internal sealed class LocalSession
{
    private readonly Problem _problem;
    private readonly BlockPlan _plan;
    private readonly Block?[] _blocks;
    private readonly int _threads;

    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    public LocalSession(Problem problem, SolverOptions options)
    {
        (_problem, _plan) = (problem, new BlockPlan(problem, options, options.Partitions ?? 1));
        _blocks = new Block?[Settings.Blocks];
        _threads = Math.Max(1, (options.Threads ?? Environment.ProcessorCount) / Settings.Blocks);
    }

    public SolveSettings Settings => _plan.Settings;

    /// <summary>Solves the blocks.</summary>
    /// <param name="settings"><see cref="Settings"/>, or a copy with another lambda, sparsity, holdout or stopping rule.</param>
    /// <param name="starts">Where each block starts, in place of the options' warm start.</param>
    /// <param name="progress">Hears of each check of the gap.</param>
    /// <param name="elapsed">The time that already counts towards the limit.</param>
    /// <param name="cancellation">Ends the solve with the best fit so far.</param>
    /// <returns>The solution, and where each block may start the next solve.</returns>
    public (Solution Solution, BlockStart[] Starts) Solve(
        SolveSettings settings, BlockStart[]? starts, IProgress<SolveProgress>? progress, TimeSpan elapsed, CancellationToken cancellation)
    {
        var coordinator = new Coordinator(settings, progress, elapsed);
        BlockFit[] fits = WholeChain.Suits(_problem, settings) && WholeChain.Solve(_problem, settings, _threads) is var (direct, proof)
            && coordinator.TryEnd(proof)
            ? [direct]
            : SolveBlocks(settings, starts, coordinator, cancellation);
        var assembly = new FitAssembly(settings);
        foreach (var fit in fits)
            assembly.Add(fit);
        return (assembly.Finish(coordinator.Outcome!), Array.ConvertAll(fits, fit => fit.AsStart(settings.Lambda)));
    }

    /// <summary>Leaves the session's arrays to later solves. It may not be used again.</summary>
    public void Recycle() => _plan.Recycle();

    /// <summary>A block that is solved a second time will be solved many times.</summary>
    private static Block WithIncidence(Block block)
    {
        using var team = new Team(1);
        return block with { Incidence = block.Incidence ?? new(block.VertexCount, block.Edges, block.Border.Vertices, team) };
    }

    private BlockFit[] SolveBlocks(SolveSettings settings, BlockStart[]? starts, Coordinator coordinator, CancellationToken cancellation)
    {
        using var hurry = new CancellationTokenSource();
        using var cancelling = cancellation.Register(() =>
        {
            coordinator.Cancel();
            hurry.Cancel();
        });
        if (settings.Options.TimeLimit - coordinator.Elapsed is { TotalDays: < 24 } left)
            hurry.CancelAfter(TimeSpan.FromMilliseconds(Math.Max(0, left.TotalMilliseconds) + 10));
        var fits = new BlockFit[settings.Blocks];
        new LocalExchange(coordinator, settings.Blocks).Run((index, link) =>
        {
            var block = _blocks[index] = _blocks[index] is { } solved ? WithIncidence(solved) : _plan[index];
            fits[index] = BlockSolver.Run(
                starts is null ? block : block with { Start = starts[index] }, settings, link, _threads, null, hurry.Token);
        });
        return fits;
    }
}
