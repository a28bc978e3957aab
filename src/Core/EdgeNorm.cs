namespace DistributedGfl;

/// <summary>How the difference along an edge is measured, where a vertex has several values.</summary>
public enum EdgeNorm
{
    /// <summary>Its length, so that all values of two vertices fuse together.</summary>
    L2,

    /// <summary>The sum of its sizes, so that each value fuses on its own.</summary>
    L1,
}
