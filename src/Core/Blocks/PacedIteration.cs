using DistributedGfl.Admm;
using DistributedGfl.Coordination;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;

namespace DistributedGfl.Blocks;

/// <summary>A block's iteration under its coordinator: made when needed, traced, checkpointed, and stopped on request.</summary>
/// <param name="work">The block.</param>
/// <param name="survey">The whole problem.</param>
/// <param name="state">What to resume from, with the block's flow.</param>
internal sealed class PacedIteration(Workspace work, Survey survey, IterationState? state)
{
    /// <summary>About how many edge updates a block does between two calls on the coordinator: some tens of milliseconds.</summary>
    private const double UpdatesBetweenPaces = 6e7;

    /// <summary>From this many edges on, the iteration's arrays are worth a collection before the exact finish makes its own.</summary>
    private const int ManyEdges = 4_000_000;

    private Scaling? _scaling;
    private Iteration? _iteration;
    private bool _precise;

    public int Count { get; private set; } = state?.Count ?? 0;

    /// <summary>Iterates to a count, or until told to hurry. Then publishes the flow, and copies out the primal iterate.</summary>
    public void Advance(int until, bool precise, double[] values)
    {
        var iteration = Prepare(precise);
        var settings = work.Settings;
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
                work.Peers.Link.SaveCheckpoint(pace.Checkpoint, stream => CheckpointFormat.Write(stream, work, saved));
            }

            hurry = pace.Hurry;
        }

        iteration.PublishFlow();
        iteration.ReadValues(values);
    }

    /// <summary>Gives up the iteration before an exact finish that will leave a better start. Only one that crosses blocks may not.</summary>
    public void MakeRoom()
    {
        if (work.Settings.Blocks > 1)
            return;
        (_iteration, _scaling) = (null, null);
        if (work.Block.EdgeCount >= ManyEdges)
            GC.Collect();
    }

    /// <summary>Names the values to go on from, with the block's flow, unless there is an iteration with a state of its own.</summary>
    public void Offer(double[] values) => state = _iteration is null ? new IterationState(Count, values, null) : null;

    private Iteration Prepare(bool precise)
    {
        if (_iteration is not null && _precise == precise)
            return _iteration;
        var start = _iteration?.Save() ?? state;
        (_iteration, state, _precise) = (null, null, precise);
        return _iteration = Iteration.Create(work, _scaling ??= new Scaling(work, survey), precise, start);
    }

    private void Trace(Iteration iteration, int count, double[] values)
    {
        for (int done = 0; done < count; done++)
        {
            iteration.Advance(1);
            iteration.PublishFlow();
            iteration.ReadValues(values);
            work.Peers.Ask<Claim, bool>(Question.Trace, new Claim(iteration.Count, Certificate.Of(work, survey, values), Finished: false));
        }
    }
}
