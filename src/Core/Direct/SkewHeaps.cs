namespace DistributedGfl.Direct;

/// <summary>Mergeable heaps over one array of keys. A heap is named by its top entry, and -1 is the empty one.</summary>
/// <param name="keys">The key of each entry.</param>
/// <param name="sign">1 to have the least key on top, -1 the greatest.</param>
internal readonly struct SkewHeaps(double[] keys, double sign)
{
    private readonly (int Left, int Right)[] _children = GC.AllocateUninitializedArray<(int, int)>(keys.Length);

    public int Push(int heap, int entry)
    {
        _children[entry] = (-1, -1);
        return Merge(heap, entry);
    }

    /// <summary>The heap without its top.</summary>
    public int Pop(int heap) => Merge(_children[heap].Left, _children[heap].Right);

    public int Merge(int first, int second)
    {
        int top = -1;
        ref int place = ref top;
        while (first >= 0 && second >= 0)
        {
            if (sign * keys[second] < sign * keys[first])
                (first, second) = (second, first);
            ref var children = ref _children[first];
            (place, first, children.Right) = (first, children.Right, children.Left);
            place = ref children.Left;
        }

        place = Math.Max(first, second);
        return top;
    }
}
