using DistributedGfl.Admm;
using DistributedGfl.Coordination;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>The program that every block runs, on a thread or in a grain: iterate, recover a fit, have it judged.</summary>
internal sealed class BlockSolver
{
    /// <summary>About how many edge updates a block does between two calls on the coordinator: some tens of milliseconds.</summary>
    private const double UpdatesBetweenPaces = 4e7;

    private readonly Workspace _work;
    private readonly Survey _survey;
    private readonly Regions _regions;
    private readonly CancellationToken _hurry;
    private double[] _best;
    private double[]? _spare;

    private BlockSolver(Workspace work, CancellationToken hurry)
    {
        _work = work;
        _survey = Survey.Take(work);
        _regions = new Regions(work);
        _best = work.Block.Values;
        _hurry = hurry;
    }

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
        var solver = new BlockSolver(new Workspace(block, settings, link, team), hurry);
        solver.Solve(checkpoint);
        return BlockFit.Of(solver._work, solver._regions, solver._best == block.Values ? [.. block.Values] : solver._best);
    }

    /// <summary>An upper estimate of the bytes that <see cref="Run"/> needs for a block, the block included.</summary>
    public static long MemoryNeeded(long vertices, long edges, int width) => (vertices * (48 + (72L * width))) + (edges * (64 + (24L * width)));

    private void Solve(Stream? checkpoint)
    {
        var state = checkpoint is null ? null : CheckpointFormat.Read(checkpoint, _work);
        var verdict = Claim(state?.Count ?? 0, _best);
        if (verdict.Stop)
            return;
        var scaling = new Scaling(_work, _survey);
        bool precise = verdict.Precise;
        var iteration = Iteration.Create(_work, scaling, precise, state);
        while (true)
        {
            Iterate(iteration, verdict.NextCheck);
            verdict = Claim(iteration.Count, Recover(iteration));
            if (verdict.Stop)
                return;
            if (verdict.Precise != precise)
                iteration = Iteration.Create(_work, scaling, precise = true, iteration.Save());
        }
    }

    private void Iterate(Iteration iteration, int until)
    {
        var settings = _work.Settings;
        double updates = ((double)settings.EdgeCount + settings.VertexCount) * settings.Width / settings.Blocks;
        int stride = (int)Math.Clamp(UpdatesBetweenPaces / updates, 2, 64);
        while (iteration.Count < until)
        {
            int count = Math.Min(stride, until - iteration.Count);
            if (settings.Options is { Trace: true, Rho: not null })
                Trace(iteration, count);
            else
                iteration.Advance(count);
            var pace = _work.Peers.Ask<int, Pace>(Question.Pace, iteration.Count);
            if (pace.Checkpoint > 0)
            {
                var state = iteration.Save();
                _work.Peers.Link.SaveCheckpoint(pace.Checkpoint, stream => CheckpointFormat.Write(stream, _work, state));
            }

            if (pace.Hurry)
                return;
        }
    }

    private void Trace(Iteration iteration, int count)
    {
        for (int done = 0; done < count; done++)
        {
            iteration.Advance(1);
            iteration.PublishFlow();
            double[] values = Spare();
            iteration.ReadValues(values);
            _work.Peers.Ask<Claim, bool>(Question.Trace, new Claim(iteration.Count, Certificate.Of(_work, _survey, values)));
        }
    }

    private double[] Recover(Iteration iteration)
    {
        double[] fit = Spare();
        iteration.PublishFlow();
        iteration.ReadValues(fit);
        _ = _hurry;
        _regions.Find();
        RegionAveraging.Flatten(_work, _regions, fit);
        return fit;
    }

    private double[] Spare() => _spare ??= GC.AllocateUninitializedArray<double>(_work.Block.Values.Length);

    private Verdict Claim(int iteration, double[] fit)
    {
        var verdict = _work.Peers.Ask<Claim, Verdict>(Question.Verdict, new Claim(iteration, Certificate.Of(_work, _survey, fit)));
        if (verdict.Keep && fit != _best)
            (_best, _spare) = (fit, _best == _work.Block.Values ? null : _best);
        return verdict;
    }
}
