using System.Runtime.CompilerServices;

namespace DistributedGfl.Graphs;

/// <summary>Union-find that threads may share. A parent is never above its child, so the result does not depend on their order.</summary>
internal readonly struct DisjointSets
{
    private readonly int[] _parent;

    /// <summary>Makes each entry of <paramref name="storage"/> a set of its own.</summary>
    public DisjointSets(int[] storage)
        : this(storage, storage.Length)
    {
    }

    [MethodImpl(Hot.Loop)]
    private DisjointSets(int[] storage, int single)
    {
        _parent = storage;
        for (int v = 0; v < single; v++)
            storage[v] = v;
    }

    /// <summary>The sets of a forest in which no entry's parent is above it.</summary>
    public static DisjointSets Resume(int[] parents) => new(parents, 0);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Join(int a, int b)
    {
        while ((a = Root(a)) != (b = Root(b)))
        {
            int low = Math.Min(a, b), high = Math.Max(a, b);
            if (Interlocked.CompareExchange(ref _parent[high], low, high) == high)
                return;
        }
    }

    public bool AreJoined(int a, int b) => Root(a) == Root(b);

    /// <summary>Overwrites the storage with the number of each entry's set, in order of first entries, and returns their count.</summary>
    [MethodImpl(Hot.Loop)]
    public int Number()
    {
        int[] parent = _parent;
        int count = 0;
        for (int v = 0; v < parent.Length; v++)
        {
            int above = parent[v];
            parent[v] = count;
            parent[v] = parent[above];
            count += above == v ? 1 : 0;
        }

        return count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Root(int v)
    {
        int[] parent = _parent;
        int above = parent[v];
        for (int next; (next = parent[above]) != above; v = above, above = next)
            parent[v] = next;
        return above;
    }
}
