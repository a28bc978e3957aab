namespace DistributedGfl.Blocks;

/// <summary>
/// The edges from a block to others. Two neighbours list the edges between them in the same order, so a message needs no
/// indices: entry i of the halo is the far end of edge i.
/// </summary>
/// <param name="Neighbours">The blocks at the far ends, in rising order.</param>
/// <param name="First">Where each neighbour's edges start, and after that their count.</param>
/// <param name="Vertices">The near end of each edge.</param>
/// <param name="Weights">The weight of each edge, or null for weights of 1.</param>
internal sealed record Border(int[] Neighbours, int[] First, int[] Vertices, double[]? Weights)
{
    public static Border None { get; } = new([], [0], [], null);

    public int Count => Vertices.Length;
}
