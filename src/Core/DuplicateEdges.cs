namespace DistributedGfl;

/// <summary>
/// The weight of a pair of vertices that is listed with different weights, in either direction. Listings that all agree count once.
/// </summary>
public enum DuplicateEdges
{
    /// <summary>Different weights are an error.</summary>
    Refuse,

    /// <summary>The sum of all listings.</summary>
    Sum,

    /// <summary>The mean of all listings.</summary>
    Mean,

    /// <summary>The largest listing.</summary>
    Max,
}
