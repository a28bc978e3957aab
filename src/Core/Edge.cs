namespace DistributedGfl;

/// <summary>An undirected edge.</summary>
/// <param name="Source">One end.</param>
/// <param name="Target">The other end.</param>
/// <param name="Weight">The factor on this edge's penalty.</param>
public readonly record struct Edge(int Source, int Target, double Weight);
