using DistributedGfl.Admm;
using DistributedGfl.Coordination;
using DistributedGfl.Storage;

namespace DistributedGfl.Blocks;

/// <summary>A block's iteration under its coordinator: made when needed, traced, checkpointed, and stopped on request.</summary>
internal sealed class PacedIteration(Workspace work, Survey survey)
{
    /// <summary>About how many edge updates a block does between two calls on the coordinator: some tens of milliseconds.</summary>
    private const double UpdatesBetweenPaces = 6e7;

    /// <summary>From this many edges on, the iteration's arrays are worth a collection before the exact finish makes its own.</summary>
    private const int ManyEdges = 4_000_000;

    private Scaling? _scaling;
    private Iteration? _iteration;
    private IterationState? _state;
    private RhoBalance? _balance;
    private double _ceiling = double.PositiveInfinity;
    private bool _precise;

    public int Count { get; private set; }

    public int Cost => _iteration?.Cost ?? 0;

    /// <summary>Goes on from a checkpoint, with the block's flow.</summary>
    public void Resume(IterationState? state) => (_state, Count, _ceiling) = (state, state?.Count ?? 0, state?.RhoCeiling ?? _ceiling);

    /// <summary>Iterates to a count, or until told to hurry. Then publishes the flow, and copies out the primal iterate.</summary>
    public void Advance(int until, bool precise, double[] values)
    {
        var iteration = Prepare(precise);
        var (settings, schedule) = (work.Settings, _scaling!.Schedule);
        schedule.Ceiling = _ceiling;
        double updates = ((double)settings.EdgeCount + settings.VertexCount) * settings.Width / settings.Blocks;
        int stride = 4 * (int)Math.Clamp(UpdatesBetweenPaces / 4 / updates, 1, 16);
        for (bool hurry = false; Count < until && !hurry;)
        {
            int count = Math.Min(stride, until - Count);
            if (settings.Traces)
                Trace(iteration, count, values);
            else
                iteration.Advance(count);
            Count = iteration.Count;
            var pace = work.Peers.Ask<int, Pace>(Question.Pace, Count);
            if (pace.Checkpoint > 0)
            {
                var saved = iteration.Save();
                work.Peers.Link.SaveCheckpoint(pace.Checkpoint, stream => CheckpointFormat.Write(stream, work, survey, saved, precise));
            }

            hurry = pace.Hurry;
        }

        iteration.PublishFlow();
        iteration.ReadValues(values);
        if ((!work.Loss.IsPlain || (_scaling.IsNearlyFlat && !settings.HasExactFinish)) && settings.Options.Rho is null)
            _ceiling = (_balance ??= new RhoBalance(work, _scaling)).Next(schedule.At(Count), values);
    }

    /// <summary>
    /// Gives up the iteration before an exact finish that will leave a better start. Only one that crosses blocks may not.
    /// </summary>
    public void MakeRoom()
    {
        if (work.Settings.Blocks > 1)
            return;
        (_iteration, _scaling, _balance) = (null, null, null);
        if (work.Block.EdgeCount >= ManyEdges)
            GC.Collect();
    }

    /// <summary>Names the values to go on from, with the block's flow, unless there is an iteration with a state of its own.</summary>
    public void Offer(double[] values) => _state = _iteration is null ? new IterationState(Count, values, null, _ceiling) : null;

    private Iteration Prepare(bool precise)
    {
        if (_iteration is not null && _precise == precise)
            return _iteration;
        var start = _iteration?.Save() ?? _state;
        (_iteration, _state, _precise) = (null, null, precise);
        _scaling ??= new Scaling(work, survey);
        return _iteration = Methods.WholeGraphIteration.TryCreate(work, _scaling, start)
            ?? Iteration.Create(work, _scaling, precise, start);
    }

    private void Trace(Iteration iteration, int count, double[] values)
    {
        for (int done = 0; done < count; done++)
        {
            iteration.Advance(1);
            iteration.PublishFlow();
            iteration.ReadValues(values);
            work.Peers.Ask<Claim, bool>(
                Question.Trace,
                new Claim(iteration.Count, work.Loss.Certify(work, survey, work.Loss.Present(survey, values)), Finished: false));
        }
    }
}
