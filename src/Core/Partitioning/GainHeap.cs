using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// Vertices by the gain of moving them, greatest first. Of equal gains the one set last comes first, so that a run of moves
/// that gain nothing stays in one place, where it can lead to one that does.
/// </summary>
internal sealed class GainHeap(int vertexCount)
{
    // The heap starts at place 1, so that place 0 means absent.
    private readonly int[] _place = new int[vertexCount], _vertices = GC.AllocateUninitializedArray<int>(vertexCount + 1);
    private readonly long[] _keys = GC.AllocateUninitializedArray<long>(vertexCount + 1);
    private uint _clock;

    public int Count { get; private set; }

    public int Top => _vertices[1];

    public bool Contains(int v) => _place[v] != 0;

    public int Gain(int v) => (int)(_keys[_place[v]] >> 32);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int v, int gain) => Settle(Contains(v) ? _place[v] : ++Count, v, ((long)gain << 32) | _clock++);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RemoveTop()
    {
        _place[Top] = 0;
        if (--Count > 0)
            Settle(1, _vertices[Count + 1], _keys[Count + 1]);
    }

    public void Clear()
    {
        for (; Count > 0; Count--)
            _place[_vertices[Count]] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Settle(int at, int v, long key)
    {
        long[] keys = _keys;
        for (; at > 1 && keys[at >> 1] < key; at >>= 1)
            Put(at, _vertices[at >> 1], keys[at >> 1]);
        for (int child = 2 * at; child <= Count; at = child, child *= 2)
        {
            child += child < Count && keys[child + 1] > keys[child] ? 1 : 0;
            if (keys[child] <= key)
                break;
            Put(at, _vertices[child], keys[child]);
        }

        Put(at, v, key);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int at, int v, long key) => (_vertices[at], _keys[at], _place[v]) = (v, key, at);
}
