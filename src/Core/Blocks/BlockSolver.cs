using DistributedGfl.Coordination;
using DistributedGfl.Cuts;
using DistributedGfl.Direct;
using DistributedGfl.Memory;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>The program that every block runs, on a thread or in a grain: improve the flow, recover a fit, have it judged.</summary>
internal sealed class BlockSolver
{
    private readonly Workspace _work;
    private readonly Survey _survey;
    private readonly Regions _regions;
    private readonly PacedIteration _iteration;
    private readonly CancellationToken _hurry;
    private double[] _best;
    private double[]? _fit, _spare, _bestFlow;
    private bool _hasIterated, _hasFinished;

    private BlockSolver(Workspace work, CancellationToken hurry)
    {
        (_work, _hurry, _best) = (work, hurry, work.Values);
        _survey = Survey.Take(work);
        _regions = new Regions(work);
        _iteration = new PacedIteration(work, _survey);
    }

    /// <summary>The fit that the steps work on.</summary>
    private double[] Fit => _fit ??= _work.Arena.Take<double>(_work.Values.Length);

    /// <summary>Runs one block to the end of its solve, on the calling thread and up to <paramref name="threads"/> - 1 more.</summary>
    /// <param name="block">The block.</param>
    /// <param name="settings">The solve.</param>
    /// <param name="link">The way to the other blocks and the coordinator.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="checkpoint">This block's share of the checkpoint that all blocks resume from, if any.</param>
    /// <param name="hurry">Cuts long local steps short. Only the coordinator ends a solve, so cancel that as well.</param>
    public static BlockFit Run(
        Block block, SolveSettings settings, IBlockLink link, int threads, Stream? checkpoint, CancellationToken hurry)
    {
        var coordinates = new Coordinates(block, settings);
        var apart = settings.ByCoordinate() is { } scalar ? Run(coordinates.Apart(), scalar, link, threads, checkpoint, hurry) : null;
        using var team = Team.For(((long)block.VertexCount + block.EdgeCount + block.Rows.Count) * settings.Width, threads);
        var arena = new Arena(team, recycles: Recycles(block.VertexCount, block.EdgeCount, settings.Width));
        var work = new Workspace(block, settings, link, team, arena);
        BlockFit fit;
        if (apart is null)
        {
            fit = new BlockSolver(work, hurry).Solve(checkpoint);
        }
        else
        {
            var (values, flow) = coordinates.Together(apart);
            fit = BlockFit.Of(work, new Regions(work), values, flow);
        }

        arena.Recycle(fit.Values, fit.Flow);
        return fit;
    }

    /// <summary>An upper estimate of the bytes that <see cref="Run"/> needs for a block of the squared loss, the block included.</summary>
    public static long MemoryNeeded(long vertices, long edges, int width) =>
        (vertices * (48 + (72L * width))) + (edges * (64 + (24L * width)));

    /// <summary>
    /// Whether a block is small enough to hold on to its arrays. A larger one has each collected as soon as it is done with it.
    /// </summary>
    public static bool Recycles(long vertices, long edges, int width) => MemoryNeeded(vertices, edges, width) <= SpareArrays.MostBytes;

    private BlockFit Solve(Stream? checkpoint)
    {
        for (var verdict = Begin(checkpoint); !verdict.Stop;)
            verdict = verdict.Finish || HasAmpleRoom() ? Finish() : Iterate(verdict);
        return BlockFit.Of(_work, _regions, _best == _work.Values ? [.. _work.Values] : _best, _bestFlow);
    }

    /// <summary>
    /// Whether the warm start has left nearly every edge nearly empty. Then lambda fuses nearly all, which iterating would take many times
    /// longer to show than sweeps along a tree. Only a block that holds the whole graph can make those.
    /// </summary>
    private bool HasAmpleRoom()
    {
        if (_work.Settings is not { HasExactFinish: true, Blocks: 1 } || !_hasIterated || _hasFinished)
            return false;
        int sampled = 0, loaded = 0;
        for (int e = 0; e < _work.Flow.Length; e += 1 + (_work.Flow.Length >> 12), sampled++)
            loaded += Math.Abs(_work.Flow[e]) > _work.InnerCapacity(e) / 16 ? 1 : 0;
        return loaded <= sampled / 50;
    }

    /// <summary>The first fit comes from a direct algorithm, or else is the data; then from a checkpoint or a warm start, if any.</summary>
    private Verdict Begin(Stream? checkpoint)
    {
        var settings = _work.Settings;
        if (checkpoint is null && settings.HasExactFinish && _work.Loss.IsPlain && DirectSolve.TryRun(_work, _survey, Fit))
            return settings.Blocks == 1 && Claim(finished: true) is { Stop: true } done ? done : FinishDirect();
        var resumed = checkpoint is null ? null : CheckpointFormat.Read(checkpoint, _work, _survey);
        _iteration.Resume(resumed);
        double[] first = _work.Loss.Present(_survey, _work.Values);
        var share = resumed is null ? _work.Loss.CertifyStart(_work, _survey, first) : _work.Loss.Certify(_work, _survey, first);
        var verdict = Judge(new Claim(_iteration.Count, share, Finished: false), first);
        if (verdict.Stop || resumed is not null || _work.Block.Start is not { } start)
            return verdict;
        _fit = start.Apply(_work);
        _iteration.Offer(Fit);
        if (!settings.HasExactFinish || !start.IsNear(settings.Lambda))
            return Average();
        _regions.Find();
        return Finish();
    }

    private Verdict Iterate(Verdict verdict)
    {
        _iteration.Advance(verdict.NextCheck, verdict.Precise, Unshared(keepContent: false));
        (verdict, _hasIterated) = (Average(), true);
        if (verdict.Stop || _work.Loss.Rescue(_work, _iteration.Count, _hurry) is not { } better)
            return verdict;
        _fit = better;
        return Claim(finished: false);
    }

    private Verdict Average()
    {
        RegionAveraging.Recover(_work, _regions, Fit);
        return Claim(finished: false);
    }

    private Verdict Finish()
    {
        _hasFinished = true;
        _iteration.MakeRoom();
        new ExactFinish(_work, _survey, _regions, Unshared(keepContent: !_work.Loss.IsPlain), _hurry).Run();
        _iteration.Offer(Fit);
        return Claim(finished: true);
    }

    /// <summary>Mends what the direct algorithms left: the edges between blocks, or rounding where weights differ greatly.</summary>
    private Verdict FinishDirect()
    {
        for (int e = 0; e < _work.Block.EdgeCount; e++)
            _work.Joined[e] = Math.Abs(_work.Flow[e]) < _work.Capacity(e);
        _regions.Find();
        return Finish();
    }

    /// <summary>The working fit, moved to the other of two arrays if it is also the best so far.</summary>
    private double[] Unshared(bool keepContent)
    {
        if (_fit != _best)
            return Fit;
        (_fit, _spare) = (_spare, _fit);
        if (keepContent)
            _best.CopyTo(Fit, 0);
        return Fit;
    }

    private Verdict Claim(bool finished)
    {
        double[] fit = _work.Loss.Present(_survey, Fit);
        var claim = new Claim(_iteration.Count, _work.Loss.Certify(_work, _survey, fit), finished) { IterationCost = _iteration.Cost };
        return Judge(claim, fit);
    }

    private Verdict Judge(Claim claim, double[] fit)
    {
        var verdict = _work.Peers.Ask<Claim, Verdict>(Question.Verdict, claim);
        if (verdict.KeepFit)
            _best = fit;
        if (_work.Settings.KeepsFlow && (verdict.KeepFlow || _bestFlow is null))
            _bestFlow = _work.Loss.ProvingFlow ?? (verdict.Stop ? _work.Flow : [.. _work.Flow]);
        return verdict;
    }
}
