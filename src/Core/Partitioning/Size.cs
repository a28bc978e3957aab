namespace DistributedGfl.Partitioning;

/// <summary>The two measures by which sets of vertices are balanced.</summary>
internal record struct Size(long Load, long Count)
{
    public readonly bool Holds(long load, long count) => load <= Load && count <= Count;

    public readonly Size Share(double share) => new((long)(Load * share), (long)(Count * share));
}
