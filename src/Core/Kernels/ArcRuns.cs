namespace DistributedGfl.Kernels;

/// <summary>Some runs of slots of a sliced layout.</summary>
internal readonly unsafe ref struct ArcRuns(int* heads, ReadOnlySpan<long> first, bool areScattered)
{
    /// <summary>Where the arc in each slot of the layout leads.</summary>
    public int* Heads { get; } = heads;

    /// <summary>Run r has the slots from First[r] up to First[r + 1].</summary>
    public ReadOnlySpan<long> First { get; } = first;

    /// <summary>Whether many heads lie too far apart for the cache, as in a large social network.</summary>
    public bool AreScattered { get; } = areScattered;
}
