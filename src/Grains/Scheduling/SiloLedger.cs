namespace DistributedGfl.Grains;

/// <summary>What a silo has, and what its partitions and coordinators hold of it. It has the last word on whether a block fits.</summary>
/// <param name="threads">The threads that one job may use.</param>
/// <param name="memory">The bytes that all partitions may reserve.</param>
/// <param name="collects">Whether to collect the arrays of a finished block at once, which a silo that soon ends need not.</param>
internal sealed class SiloLedger(int threads, long memory, bool collects)
{
    private const long WorthCollecting = 64 << 20, IdleMilliseconds = 10_000;

    private readonly Lock _gate = new();
    private long _reserved, _untrimmed, _lastReturn;
    private int _holders;
    private volatile bool _leaving;

    public long Reserved => Volatile.Read(ref _reserved);

    public bool IsLeaving => _leaving;

    public bool IsIdle => Volatile.Read(ref _holders) == 0;

    public SiloLoad Describe(SiloAddress address) => new(address, threads, memory, Reserved, _leaving);

    /// <summary>Takes no more work, and has the jobs that are here move on at their next checkpoint.</summary>
    public void Leave() => _leaving = true;

    /// <summary>Holds memory for a partition until the result is disposed. Returns null if there is no room.</summary>
    public IDisposable? Reserve(long bytes)
    {
        lock (_gate)
            return _leaving || _reserved + bytes > memory ? null : Hold(bytes);
    }

    /// <summary>Counts a coordinator as work to be handed over, until the result is disposed.</summary>
    public IDisposable Attend()
    {
        lock (_gate)
            return Hold(0);
    }

    /// <summary>
    /// Gives the memory of finished jobs back to the system once the silo has been idle for a while, and not between the jobs of a series.
    /// </summary>
    public void Trim()
    {
        lock (_gate)
        {
            if (_holders > 0 || _untrimmed < WorthCollecting || Environment.TickCount64 - _lastReturn < IdleMilliseconds)
                return;
            _untrimmed = 0;
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }
    }

    private Holding Hold(long bytes)
    {
        (_reserved, _holders) = (_reserved + bytes, _holders + 1);
        return new Holding(this, bytes);
    }

    private void Return(long bytes)
    {
        // The next block may be given these bytes at once, so they must really be free.
        if (collects && bytes >= WorthCollecting)
            GC.Collect(2, GCCollectionMode.Forced, blocking: true, compacting: false);
        lock (_gate)
            (_reserved, _holders, _untrimmed, _lastReturn) = (_reserved - bytes, _holders - 1, _untrimmed + bytes, Environment.TickCount64);
    }

    private sealed class Holding(SiloLedger ledger, long bytes) : IDisposable
    {
        public void Dispose() => ledger.Return(bytes);
    }
}
