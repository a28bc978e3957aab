using DistributedGfl.Coordination;
using DistributedGfl.Cuts;
using DistributedGfl.Direct;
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
    private double[]? _spare;

    private BlockSolver(Workspace work, Stream? checkpoint, CancellationToken hurry)
    {
        (_work, _hurry, _best) = (work, hurry, work.Block.Values);
        _survey = Survey.Take(work);
        _regions = new Regions(work);
        _iteration = new PacedIteration(work, _survey, checkpoint is null ? null : CheckpointFormat.Read(checkpoint, work));
    }

    /// <summary>Where the next fit is made. The best one so far is never written to.</summary>
    private double[] Spare => _spare ??= GC.AllocateUninitializedArray<double>(_work.Block.Values.Length);

    /// <summary>Runs one block to the end of its solve, on the calling thread and up to <paramref name="threads"/> - 1 more.</summary>
    /// <param name="block">The block.</param>
    /// <param name="settings">The solve.</param>
    /// <param name="link">The way to the other blocks and the coordinator.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="checkpoint">This block's share of the checkpoint that all blocks resume from, if any.</param>
    /// <param name="hurry">Cuts long local steps short. Only the coordinator ends a solve, so cancel that as well.</param>
    public static BlockFit Run(Block block, SolveSettings settings, IBlockLink link, int threads, Stream? checkpoint, CancellationToken hurry)
    {
        using var team = Team.For(((long)block.VertexCount + block.EdgeCount) * settings.Width, threads);
        var solver = new BlockSolver(new Workspace(block, settings, link, team), checkpoint, hurry);
        solver.Solve();
        return BlockFit.Of(solver._work, solver._regions, solver._best == block.Values ? [.. block.Values] : solver._best);
    }

    /// <summary>An upper estimate of the bytes that <see cref="Run"/> needs for a block, the block included.</summary>
    public static long MemoryNeeded(long vertices, long edges, int width) => (vertices * (48 + (72L * width))) + (edges * (64 + (24L * width)));

    private void Solve()
    {
        var verdict = _work.Peers.Ask<Claim, Verdict>(Question.Verdict, new Claim(_iteration.Count, Certificate.OfData(_work), Finished: false));
        if (!verdict.Stop && _work.Settings.HasExactFinish && _iteration.Count == 0 && DirectSolve.TryRun(_work, _survey, Spare))
        {
            verdict = _work.Settings.Blocks == 1 ? Claim(finished: true) : verdict;
            if (!verdict.Stop)
                verdict = FinishDirect();
        }

        while (!verdict.Stop)
            verdict = verdict.Finish ? Finish() : Iterate(verdict);
    }

    private Verdict Iterate(Verdict verdict)
    {
        _iteration.Advance(verdict.NextCheck, verdict.Precise, Spare);
        _regions.Find();
        RegionAveraging.Flatten(_work, _regions, Spare);
        return Claim(finished: false);
    }

    private Verdict Finish()
    {
        _iteration.MakeRoom();
        new ExactFinish(_work, _survey, _regions, Spare, _hurry).Run();
        _iteration.Offer(Spare);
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

    private Verdict Claim(bool finished)
    {
        var claim = new Claim(_iteration.Count, Certificate.Of(_work, _survey, Spare), finished);
        var verdict = _work.Peers.Ask<Claim, Verdict>(Question.Verdict, claim);
        if (verdict.Keep)
            (_best, _spare) = (Spare, _best == _work.Block.Values ? null : _best);
        return verdict;
    }
}
