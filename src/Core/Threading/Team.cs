using System.Runtime.ExceptionServices;

namespace DistributedGfl.Threading;

/// <summary>
/// The threads of one block: the caller and <see cref="Size"/> - 1 dedicated ones. A loop costs well under a microsecond to start
/// and allocates nothing, and it never waits for a thread that has not taken any of its work, so a busy machine only slows it.
/// </summary>
internal sealed class Team : IDisposable
{
    /// <summary>Vertices in a unit of work. Sums are taken unit by unit, so results do not depend on the number of threads.</summary>
    public const int Grain = 2048;

    private const int QueueSpacing = 32;
    private const int SpinsBeforeSleep = 2000;

    private readonly int[] _queues;
    private readonly object _gate = new();
    private Action<int, int>? _body;
    private ExceptionDispatchInfo? _failure;
    private int _loop, _open, _inside, _sleepers;
    private volatile bool _disposed;

    public Team(int size)
    {
        Size = size;
        _queues = new int[(size + 1) * QueueSpacing];
        for (int worker = 1; worker < size; worker++)
            new Thread(Serve) { IsBackground = true, Name = "gfl team" }.UnsafeStart(worker);
    }

    public int Size { get; }

    /// <summary>A team of at most <paramref name="threads"/>, and no more than a graph of this size can keep busy.</summary>
    public static Team For(long verticesAndEdges, int threads) => new((int)Math.Clamp(verticesAndEdges / 16_384, 1, threads));

    public static int Units(int count) => (int)(((long)count + Grain - 1) / Grain);

    /// <summary>
    /// Calls body(item, worker) for each item. A worker starts with the same share every time, which keeps its cache warm.
    /// </summary>
    public void Each(int count, Action<int, int> body) => Run(count, body, Size);

    /// <summary>As <see cref="Each"/>, but items are started in order, so that long ones can go first.</summary>
    public void EachInOrder(int count, Action<int, int> body) => Run(count, body, 1);

    /// <summary>Calls body(begin, end) for ranges that cover 0 to count.</summary>
    public void Ranges(int count, Action<int, int> body) =>
        Each(Units(count), (unit, _) => body(unit * Grain, Math.Min(count, (unit + 1) * Grain)));

    /// <summary>As <see cref="Ranges"/>, returning what each range gave, in order.</summary>
    public T[] Map<T>(int count, Func<int, int, T> body)
    {
        var results = new T[Units(count)];
        Ranges(count, (begin, end) => results[begin / Grain] = body(begin, end));
        return results;
    }

    /// <summary>As <see cref="Map"/>, returning for each range the sum of what those before it gave.</summary>
    public int[] SumsBefore(int count, Func<int, int, int> body)
    {
        int[] sums = Map(count, body);
        for (int unit = 0, sum = 0; unit < sums.Length; unit++)
            (sums[unit], sum) = (sum, sum + sums[unit]);
        return sums;
    }

    /// <summary>Whether the body returns true for any range.</summary>
    public bool Any(int count, Func<int, int, bool> body) => Map(count, body).AsSpan().Contains(true);

    public void Dispose()
    {
        _disposed = true;
        Announce();
    }

    private void Run(int count, Action<int, int> body, int shares)
    {
        if (Size == 1 || count <= 1)
        {
            for (int item = 0; item < count; item++)
                body(item, 0);
            return;
        }

        for (int queue = 0; queue < Size; queue++)
        {
            Next(queue) = (int)((long)count * Math.Min(queue, shares) / shares);
            End(queue) = (int)((long)count * Math.Min(queue + 1, shares) / shares);
        }

        _body = body;
        Volatile.Write(ref _open, 1);
        Announce();
        Drain(0);
        Interlocked.Exchange(ref _open, 0);
        for (SpinWait wait = default; Volatile.Read(ref _inside) > 0;)
            wait.SpinOnce(SpinsBeforeSleep);
        _body = null;
        Interlocked.Exchange(ref _failure, null)?.Throw();
    }

    private ref int Next(int queue) => ref _queues[(queue + 1) * QueueSpacing];

    private ref int End(int queue) => ref _queues[((queue + 1) * QueueSpacing) + 1];

    private void Announce()
    {
        Interlocked.Increment(ref _loop);
        if (Volatile.Read(ref _sleepers) == 0)
            return;
        lock (_gate)
            Monitor.PulseAll(_gate);
    }

    private void Drain(int worker)
    {
        try
        {
            for (int turn = 0; turn < Size; turn++)
            {
                int queue = (worker + turn) % Size, end = End(queue);
                for (int item; Volatile.Read(ref Next(queue)) < end && (item = Interlocked.Increment(ref Next(queue)) - 1) < end;)
                    _body!(item, worker);
            }
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _failure, ExceptionDispatchInfo.Capture(error), null);
        }
    }

    private void Serve(object? worker)
    {
        for (int seen = 0; !_disposed;)
        {
            AwaitLoopAfter(seen);
            seen = Volatile.Read(ref _loop);
            Interlocked.Increment(ref _inside);
            if (Volatile.Read(ref _open) == 1)
                Drain((int)worker!);
            Interlocked.Decrement(ref _inside);
        }
    }

    private void AwaitLoopAfter(int seen)
    {
        for (SpinWait wait = default; wait.Count < SpinsBeforeSleep; wait.SpinOnce(-1))
        {
            if (Volatile.Read(ref _loop) != seen)
                return;
        }

        lock (_gate)
        {
            Interlocked.Increment(ref _sleepers);
            while (Volatile.Read(ref _loop) == seen)
                Monitor.Wait(_gate);
            Interlocked.Decrement(ref _sleepers);
        }
    }
}
