namespace DistributedGfl.Grains;

/// <summary>
/// One member's end of an attempt's messages. Orleans delivers calls at most once and in any order; this numbers them, sends each
/// until it is acknowledged, drops repeats and restores the order. One thread sends and receives, and any thread delivers.
/// </summary>
internal sealed class Mailbox
{
    /// <summary>Below the large object heap, and short enough not to hold up the membership probes on the same connection.</summary>
    public const int ParcelBytes = 80_000;

    private const int MostUnacknowledged = 128;

    private readonly Guid _attempt;
    private readonly int _own;
    private readonly Func<int, IPeer> _find;
    private readonly Telemetry _telemetry;
    private readonly Dictionary<int, Line> _lines = [];
    private readonly object _gate = new();
    private byte[] _joined = [];
    private int _unacknowledged;
    private volatile Setback? _closed;

    /// <param name="attempt">The attempt.</param>
    /// <param name="own">This member's number.</param>
    /// <param name="find">Gives the member with a number.</param>
    /// <param name="telemetry">Counts the traffic.</param>
    public Mailbox(Guid attempt, int own, Func<int, IPeer> find, Telemetry telemetry) =>
        (_attempt, _own, _find, _telemetry) = (attempt, own, find, telemetry);

    public long BytesSent { get; private set; }

    /// <summary>Why the mailbox was closed, if it was.</summary>
    public Setback? Closed => _closed;

    /// <summary>Takes a parcel from the network, and returns whether it belongs here.</summary>
    public bool Deliver(Parcel parcel)
    {
        if (parcel.Attempt != _attempt)
            return false;
        lock (_gate)
        {
            var line = LineTo(parcel.From);
            if (_closed is null && parcel.Sequence >= line.Received && line.Early.TryAdd(parcel.Sequence, parcel)
                && parcel.Sequence == line.Received)
            {
                Monitor.Pulse(_gate);
            }
        }

        return true;
    }

    /// <summary>Sends a copy of a message. It waits for the network if that falls behind, but never for the reader.</summary>
    public void Send(int to, Subject subject, ReadOnlySpan<byte> message)
    {
        BytesSent += message.Length;
        _telemetry.BytesSent.Add(message.Length);
        do
        {
            Line line;
            lock (_gate)
            {
                while (IsOpen() && _unacknowledged == MostUnacknowledged)
                    Monitor.Wait(_gate);
                _unacknowledged++;
                line = LineTo(to);
            }

            byte[] piece = message[..Math.Min(message.Length, ParcelBytes)].ToArray();
            message = message[piece.Length..];
            _ = Carry(line.Peer ??= _find(to), new Parcel(_attempt, _own, line.Sent++, subject, piece, message.Length));
        }
        while (!message.IsEmpty);
    }

    /// <summary>Waits for the next message from a member, for as long as the mailbox is open. It is valid until the next call.</summary>
    public ReadOnlySpan<byte> Receive(int from, out Subject subject)
    {
        var parcel = Next(from);
        subject = parcel.Subject;
        if (parcel.Rest == 0)
            return parcel.Bytes;
        int length = parcel.Bytes.Length + parcel.Rest;
        if (_joined.Length < length)
            _joined = GC.AllocateUninitializedArray<byte>(length);
        for (; ; parcel = Next(from))
        {
            parcel.Bytes.CopyTo(_joined.AsSpan(length - parcel.Rest - parcel.Bytes.Length));
            if (parcel.Rest == 0)
                return _joined.AsSpan(0, length);
        }
    }

    /// <summary>Makes every wait, now and later, throw <see cref="SetbackException"/>. The first cause counts.</summary>
    public void Close(Setback cause)
    {
        lock (_gate)
        {
            _closed ??= cause;
            _lines.Clear();
            Monitor.Pulse(_gate);
        }
    }

    private bool IsOpen() => _closed is { } cause ? throw new SetbackException(cause) : true;

    private Line LineTo(int member) => _lines.TryGetValue(member, out var line) ? line : _lines[member] = new Line();

    private Parcel Next(int from)
    {
        lock (_gate)
        {
            var line = LineTo(from);
            Parcel? parcel = null;
            while (IsOpen() && !line.Early.Remove(line.Received, out parcel))
                Monitor.Wait(_gate);
            line.Received++;
            return parcel!;
        }
    }

    private async Task Carry(IPeer peer, Parcel parcel)
    {
        long deadline = Environment.TickCount64 + (long)JobPolicy.Lease.TotalMilliseconds;
        for (int pause = 5; _closed is null; pause = Math.Min(2 * pause, 1000))
        {
            try
            {
                if (!await peer.Deliver(parcel).ConfigureAwait(false))
                    Close(new Setback(Remedy.Resume, "a partition or its coordinator was lost"));
                break;
            }
            catch (Exception error)
            {
                if (Environment.TickCount64 > deadline)
                    Close(new Setback(Remedy.Resume, $"a message could not be delivered: {error.Message}"));
                _telemetry.Resent.Add(1);
                await Task.Delay(pause).ConfigureAwait(false);
            }
        }

        lock (_gate)
        {
            if (_unacknowledged-- == MostUnacknowledged)
                Monitor.Pulse(_gate);
        }
    }

    /// <summary>The traffic with one other member.</summary>
    private sealed class Line
    {
        public IPeer? Peer { get; set; }

        public long Sent { get; set; }

        public long Received { get; set; }

        /// <summary>The parcels that have come and not been read, by sequence.</summary>
        public Dictionary<long, Parcel> Early { get; } = [];
    }
}
