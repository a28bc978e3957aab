using System.Buffers;
using System.Runtime.ExceptionServices;
using DistributedGfl.Coordination;

namespace DistributedGfl.Blocks;

/// <summary>Runs the blocks of a solve on threads of this process, with mailboxes in memory between them.</summary>
internal sealed class LocalExchange
{
    private readonly Coordinator _coordinator;
    private readonly Link[] _links;
    private readonly byte[][] _reports;
    private readonly object _meeting = new();
    private byte[][] _answers = [];
    private int _waiting;
    private volatile ExceptionDispatchInfo? _failure;

    public LocalExchange(Coordinator coordinator, int blocks)
    {
        _coordinator = coordinator;
        _reports = new byte[blocks][];
        _links = new Link[blocks];
        for (int block = 0; block < blocks; block++)
            _links[block] = new Link(this, block);
    }

    /// <summary>Takes the number of a checkpoint, a block and the writer of its share.</summary>
    public Action<int, int, Action<Stream>>? SaveCheckpoint { get; init; }

    /// <summary>Calls run(block, link) for all blocks at once. If one fails, the others are ended and its exception is thrown.</summary>
    public void Run(Action<int, IBlockLink> run)
    {
        var threads = new Thread[_links.Length - 1];
        for (int i = 0; i < threads.Length; i++)
        {
            int block = i + 1;
            (threads[i] = new Thread(() => RunBlock(block, run)) { IsBackground = true, Name = "gfl block" }).Start();
        }

        RunBlock(0, run);
        foreach (var thread in threads)
            thread.Join();
        _failure?.Throw();
    }

    private static void Wake(object gate)
    {
        lock (gate)
            Monitor.PulseAll(gate);
    }

    private void RunBlock(int block, Action<int, IBlockLink> run)
    {
        try
        {
            run(block, _links[block]);
        }
        catch (Exception error)
        {
            lock (_meeting)
                _failure ??= ExceptionDispatchInfo.Capture(error);
            Wake(_meeting);
            foreach (var link in _links)
                Wake(link.Inbox);
        }
    }

    private void Wait(object gate)
    {
        if (_failure is not null)
            throw new OperationCanceledException("Another block failed.");
        Monitor.Wait(gate);
    }

    private byte[] Meet(int block, byte[] report)
    {
        lock (_meeting)
        {
            byte[][] before = _answers;
            _reports[block] = report;
            if (++_waiting == _links.Length)
            {
                (_waiting, _answers) = (0, _coordinator.Answer(_reports));
                Monitor.PulseAll(_meeting);
            }

            while (_answers == before)
                Wait(_meeting);
            return _answers[block];
        }
    }

    private sealed class Link(LocalExchange exchange, int own) : IBlockLink
    {
        private byte[]? _lent;

        /// <summary>The messages from each block, in pooled buffers.</summary>
        public Dictionary<int, Queue<ArraySegment<byte>>> Inbox { get; } = [];

        public void Send(int block, ReadOnlySpan<byte> message)
        {
            byte[] copy = ArrayPool<byte>.Shared.Rent(message.Length);
            message.CopyTo(copy);
            var receiver = exchange._links[block];
            lock (receiver.Inbox)
            {
                receiver.From(own).Enqueue(new ArraySegment<byte>(copy, 0, message.Length));
                Monitor.Pulse(receiver.Inbox);
            }
        }

        public ReadOnlySpan<byte> Receive(int block)
        {
            if (_lent is not null)
                ArrayPool<byte>.Shared.Return(_lent);
            lock (Inbox)
            {
                ArraySegment<byte> message;
                while (!From(block).TryDequeue(out message))
                    exchange.Wait(Inbox);
                _lent = message.Array;
                return message;
            }
        }

        public byte[] Consult(byte[] report) => exchange.Meet(own, report);

        public void SaveCheckpoint(int number, Action<Stream> write) => exchange.SaveCheckpoint?.Invoke(number, own, write);

        private Queue<ArraySegment<byte>> From(int block) => Inbox.TryGetValue(block, out var queue) ? queue : Inbox[block] = [];
    }
}
