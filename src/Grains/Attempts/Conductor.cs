using System.Diagnostics;
using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Storage;

namespace DistributedGfl.Grains;

/// <summary>
/// The coordinator's thread in one attempt. The partitions move in step, so it takes one message from each, all on one subject,
/// and deals with them together.
/// </summary>
internal sealed class Conductor
{
    private readonly JobRecord _job;
    private readonly SiloServices _silo;
    private readonly JobData _data;
    private readonly int _blocks;
    private TimeSpan _checkpointDue, _checkpointing, _loading;
    private long _lastAnswer;
    private int _requested, _answered, _counted;
    private volatile bool _handingOver;

    public Conductor(JobRecord job, SolveSettings settings, ProgressLog progress, SiloServices silo)
    {
        (_job, _silo, _data, _blocks, Progress) = (job, silo, silo.Data(job.Folder), settings.Blocks, progress);
        Coordinator = new Coordinator(settings, progress, job.Elapsed);
        Mailbox = new Mailbox(job.AttemptId, _blocks, block => silo.Partition(job.AttemptId, block), silo.Telemetry);
        _checkpointDue = job.Elapsed + silo.Policy.CheckpointInterval;
        _counted = job.ResumedFrom;
    }

    public Coordinator Coordinator { get; }

    public Mailbox Mailbox { get; }

    public ProgressLog Progress { get; }

    /// <summary>What the attempt had spent by its last checkpoint.</summary>
    public Costs? Costs { get; private set; }

    public int Iteration => Math.Max(Coordinator.Iteration, _job.ResumedFrom);

    /// <summary>Ends the attempt at a checkpoint, as soon as the blocks can take one.</summary>
    public void HandOver() => _handingOver = true;

    /// <summary>Runs the attempt to its end.</summary>
    /// <param name="record">Makes a checkpoint count, once all of it is stored.</param>
    /// <param name="cancellation">Ends waits for the store.</param>
    /// <exception cref="SetbackException">There is no result.</exception>
    public Harvest Run(Func<Checkpoint, Task> record, CancellationToken cancellation)
    {
        while (true)
        {
            byte[][] messages = Gather(out var subject);
            switch (subject)
            {
                case Subject.Loaded:
                    _loading = Coordinator.Elapsed - _job.Elapsed;
                    Borders.Check(messages);
                    Scatter(Array.ConvertAll(messages, _ => Array.Empty<byte>()));
                    break;
                case Subject.Solver:
                    Answer(messages);
                    break;
                case Subject.Checkpoint:
                    CompleteCheckpoint(Array.ConvertAll(messages, Receipt.Read), record, cancellation);
                    break;
                default:
                    return Conclude(Array.ConvertAll(messages, Receipt.Read), cancellation);
            }
        }
    }

    private Harvest Conclude(Receipt[] receipts, CancellationToken cancellation) => new(
        StoredResult.Of(_job.Attempt, Coordinator.Outcome!, Array.ConvertAll(receipts, receipt => receipt.Blob!)),
        _data.WritePatiently(Shelves.Result(_job.Attempt), Shelves.Progress, Progress.WriteTo, cancellation),
        Sum(receipts));

    private Costs Sum(Receipt[] receipts) => new(
        receipts.Sum(receipt => receipt.BytesSent),
        TimeSpan.FromSeconds(receipts.Average(receipt => receipt.Waited.TotalSeconds)),
        _answered,
        _checkpointing,
        _loading);

    private byte[][] Gather(out Subject subject)
    {
        byte[][] messages = new byte[_blocks][];
        messages[0] = Mailbox.Receive(0, out subject).ToArray();
        for (int block = 1; block < _blocks; block++)
        {
            messages[block] = Mailbox.Receive(block, out var other).ToArray();
            BinaryStreams.Require(other == subject, "the blocks are not in step");
        }

        return messages;
    }

    private void Scatter(byte[][] answers)
    {
        for (int block = 0; block < _blocks; block++)
            Mailbox.Send(block, Subject.Solver, answers[block]);
        _lastAnswer = Stopwatch.GetTimestamp();
    }

    private void Answer(byte[][] reports)
    {
        bool due = _silo.Policy.CheckpointInterval > TimeSpan.Zero && Coordinator.Elapsed >= _checkpointDue;
        if (_requested == _answered && (due || _handingOver))
            Coordinator.RequestCheckpoint(++_requested);
        Scatter(Coordinator.Answer(reports));
        _silo.Telemetry.Iterations.Add(Math.Max(0, Iteration - _counted));
        _counted = Iteration;
    }

    private void CompleteCheckpoint(Receipt[] receipts, Func<Checkpoint, Task> record, CancellationToken cancellation)
    {
        string shelf = Shelves.Checkpoint(_job.Attempt, _answered = _requested);
        var shares = Array.ConvertAll(receipts, receipt => receipt.Blob);
        bool stored = Array.TrueForAll(shares, share => share is not null);
        try
        {
            if (stored)
            {
                var log = _data.Write(shelf, Shelves.Progress, Progress.WriteTo, cancellation);
                record(new Checkpoint(_job.Attempt, _answered, Iteration, shares!, log)).GetAwaiter().GetResult();
            }
            else
            {
                _silo.Log.Chore("remove part of a checkpoint", _data.Clear(name => name == shelf)).Wait(cancellation);
            }
        }
        catch (Exception error) when (error is not (SupersededException or OperationCanceledException))
        {
            stored = false;
            _silo.Log.CheckpointSkipped(_job.Id, error.Message);
        }

        var took = Stopwatch.GetElapsedTime(_lastAnswer);
        _checkpointing += took;
        Costs = Sum(receipts);
        _checkpointDue = Coordinator.Elapsed
            + TimeSpan.FromTicks(Math.Max(_silo.Policy.CheckpointInterval.Ticks, _silo.Policy.WorkPerCheckpoint * took.Ticks));
        _silo.Telemetry.Checkpoints.Record(took.TotalSeconds);
        if (stored)
            _silo.Log.Checkpointed(_job.Id, Iteration, took.TotalSeconds);
        if (_handingOver)
            throw new SetbackException(Remedy.Resume, "a silo that is stopping handed its work over");
    }
}
