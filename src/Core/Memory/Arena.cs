using System.Runtime.CompilerServices;
using DistributedGfl.Threading;

namespace DistributedGfl.Memory;

/// <summary>
/// The work arrays of one solve, which then go to <see cref="SpareArrays"/>. The first touch of new memory can cost more than
/// all the arithmetic on it, and the runtime soon gives that of large arrays back to the system.
/// </summary>
/// <param name="team">The threads that clear arrays.</param>
/// <param name="recycles">Whether to do that. If not, arrays are left to the collector.</param>
internal sealed class Arena(Team team, bool recycles = false)
{
    /// <summary>Smaller arrays come from memory that the runtime reuses by itself.</summary>
    private const int FewestBytes = 1 << 16;

    private readonly List<SpareArrays.Entry> _taken = [];
    private long _bytes;

    public Team Team => team;

    /// <summary>An array of no set content, which must not outlive the arena. Any thread may ask.</summary>
    /// <param name="length">Its length.</param>
    /// <param name="pinned">Whether it must never move. It must be the same for all arrays of a type.</param>
    public T[] Take<T>(int length, bool pinned = false)
        where T : unmanaged
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (!recycles || bytes < FewestBytes || Interlocked.Add(ref _bytes, bytes) > SpareArrays.MostBytes)
            return GC.AllocateUninitializedArray<T>(length, pinned);
        var items = (T[]?)SpareArrays.Take(typeof(T[]), length) ?? GC.AllocateUninitializedArray<T>(length, pinned);
        lock (_taken)
            _taken.Add(new SpareArrays.Entry(items, bytes));
        return items;
    }

    /// <summary>As <see cref="Take"/>, but somewhat longer than asked for, so that it also serves the next and larger need.</summary>
    public T[] Roomy<T>(int length)
        where T : unmanaged => Take<T>((int)Math.Min(Array.MaxLength, length + (length / 8L) + 1024));

    /// <summary>
    /// As <see cref="Take"/>, but cleared, and not from within one of the team's loops. Writing the zeros makes each new page fault once,
    /// on any thread, where reading it first would make it fault twice.
    /// </summary>
    public T[] Zeros<T>(int length, bool pinned = false)
        where T : unmanaged
    {
        var items = Take<T>(length, pinned);
        Clear(items, length);
        return items;
    }

    /// <summary>Ends the arena's life, and hands on all its arrays but those that are results.</summary>
    public void Recycle(Array? kept = null, Array? alsoKept = null)
    {
        _taken.RemoveAll(entry => entry.Items == kept || entry.Items == alsoKept);
        if (_taken.Count > 0)
            SpareArrays.Add(_taken);
        _taken.Clear();
    }

    private void Clear(Array items, int length) => team.Ranges(length, (begin, end) => Array.Clear(items, begin, end - begin));
}
