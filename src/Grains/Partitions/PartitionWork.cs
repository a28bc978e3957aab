using System.Diagnostics;
using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Grains;

/// <summary>Loads a block, solves it with the other partitions as its link, and stores its fit.</summary>
internal sealed class PartitionWork : IBlockLink, IAsyncDisposable
{
    private readonly Assignment _task;
    private readonly SiloServices _silo;
    private readonly SolveSettings _settings;
    private readonly JobData _data;
    private readonly IDisposable _reservation;
    private readonly CancellationTokenSource _hurry = new(), _abandoned = new();
    private Task? _thread;
    private TimeSpan _waited;

    private PartitionWork(Assignment task, SiloServices silo, SolveSettings settings, IDisposable reservation)
    {
        (_task, _silo, _settings, _reservation) = (task, silo, settings, reservation);
        _data = silo.Data(task.Folder);
        Mailbox = new Mailbox(task.AttemptId, task.Index, Find, silo.Telemetry);
    }

    public Mailbox Mailbox { get; }

    public Setback? Setback => Mailbox.Closed;

    private int Coordinator => _settings.Blocks;

    private string Name => Shelves.Block(_task.Index);

    /// <summary>Returns null if the silo has no room for the block.</summary>
    public static PartitionWork? Reserve(Assignment task, SiloServices silo)
    {
        var settings = SettingsFormat.Read(new MemoryStream(task.Settings));
        return silo.Ledger.Reserve(Footprint.Of(task.Block, settings)) is { } reservation ? new(task, silo, settings, reservation) : null;
    }

    public void Start() => _thread ??= DedicatedThread.Run(Work);

    public void Hurry() => _hurry.Cancel();

    /// <summary>Ends the work, and gives its memory back once its threads have let go of it.</summary>
    public async ValueTask DisposeAsync()
    {
        Mailbox.Close(new Setback(Remedy.Resume, "the attempt was abandoned"));
        _abandoned.Cancel();
        _hurry.Cancel();
        await (_thread ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.ForceYielding);
        _reservation.Dispose();
        _hurry.Dispose();
        _abandoned.Dispose();
    }

    public void Send(int block, ReadOnlySpan<byte> message) => Mailbox.Send(block, Subject.Solver, message);

    public ReadOnlySpan<byte> Receive(int block)
    {
        long start = Stopwatch.GetTimestamp();
        var message = Mailbox.Receive(block, out _);
        var waited = Stopwatch.GetElapsedTime(start);
        _waited += waited;
        _silo.Telemetry.Waiting.Add(waited.TotalSeconds);
        return message;
    }

    public byte[] Consult(byte[] report)
    {
        Send(Coordinator, report);
        return Receive(Coordinator).ToArray();
    }

    public void SaveCheckpoint(int number, Action<Stream> write)
    {
        Blob? share = null;
        try
        {
            share = _data.Write(Shelves.Checkpoint(_task.Attempt, number), Name, write, _abandoned.Token);
        }
        catch (Exception error) when (error is IOException or RefusedException)
        {
            _silo.Log.CheckpointSkipped(_task.Job, error.Message);
        }

        Report(Subject.Checkpoint, share);
    }

    private IPeer Find(int member) =>
        member == Coordinator ? _silo.Grains.GetGrain<ICoordinatorGrain>(_task.Job) : _silo.Partition(_task.AttemptId, member);

    private void Report(Subject subject, Blob? stored) =>
        Mailbox.Send(Coordinator, subject, new Receipt(stored?.Length ?? 0, stored?.Hash ?? 0, Mailbox.BytesSent, _waited).ToBytes());

    private void Work()
    {
        try
        {
            var settings = _settings.Resolve(_silo.Losses);
            Report(Subject.Finished, Save(Solve(Load(settings), settings)));
        }
        catch (Exception error)
        {
            Mailbox.Close(SetbackException.Judge(error, _task.Job, _silo.Log));
        }
    }

    private Block Load(SolveSettings settings)
    {
        var block = _silo.Data(_task.BlockFolder).Read(
            Shelves.Problem, Name, _task.Block.Blob, stream => BlockFormat.Read(stream, settings), _abandoned.Token);
        BinaryStreams.Require(
            block.Index == _task.Index && UploadedBlock.Of(block, _task.Block.Blob) == _task.Block,
            "a block is not the one that its client announced");
        if (_task is { Start: { Result: { } result } start, Checkpoint: null })
        {
            var fit = _silo.Data(start.Folder).Read(
                Shelves.Result(result.Attempt), Name, result.Fits[_task.Index],
                stream => FitFormat.Read(stream, settings), _abandoned.Token);
            BinaryStreams.Require(
                fit.Regions.Length == block.VertexCount && (fit.Flow is null || fit.Flow.Length == (long)block.EdgeCount * settings.Width),
                "the warm start is a fit of another block");
            block = block with { Start = fit.AsStart(result.ReadOutcome().Lambda) };
        }

        // No block starts before the coordinator has seen that their borders fit together.
        Mailbox.Send(Coordinator, Subject.Loaded, Borders.Describe(block));
        Mailbox.Receive(Coordinator, out _);
        return block;
    }

    private BlockFit Solve(Block block, SolveSettings settings)
    {
        using var checkpoint = _task.Checkpoint is { } share ? _data.Open(_task.CheckpointShelf!, Name, share, _abandoned.Token) : null;
        try
        {
            return BlockSolver.Run(block, settings, this, _task.Threads, checkpoint, _hurry.Token);
        }
        catch (InvalidDataException error) when (checkpoint is not null)
        {
            throw new SetbackException(Remedy.DropCheckpoint, $"a checkpoint is damaged. {error.Message}");
        }
    }

    private Blob Save(BlockFit fit)
    {
        try
        {
            return Write();
        }
        catch (RefusedException error) when (error.Error == ClusterError.StorageFull)
        {
            // The result is worth more than the checkpoints that led to it.
            _data.Clear(shelf => Shelves.IsCheckpointUpTo(shelf, _task.Attempt, int.MaxValue)).GetAwaiter().GetResult();
            return Write();
        }

        Blob Write() => _data.WritePatiently(Shelves.Result(_task.Attempt), Name, stream => FitFormat.Write(stream, fit), _abandoned.Token);
    }
}
