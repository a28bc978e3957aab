namespace DistributedGfl;

/// <summary>The weight of a pair of vertices that is listed more than once, in either direction.</summary>
public enum DuplicateEdges
{
    /// <summary>Listings with one weight count once; different weights are an error.</summary>
    Refuse,

    /// <summary>The sum of all listings.</summary>
    Sum,

    /// <summary>The mean of all listings.</summary>
    Mean,

    /// <summary>The largest listing.</summary>
    Max,
}
