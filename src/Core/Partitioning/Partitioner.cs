namespace DistributedGfl.Partitioning;

/// <summary>Splits a graph into parts of even load.</summary>
internal static class Partitioner
{
    /// <summary>The part of each vertex, from 0 to <paramref name="parts"/> - 1. A part may be empty.</summary>
    internal static int[] Assign(Graph graph, int parts)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(parts);
        int[] part = new int[graph.VertexCount];
        for (int v = 0; v < part.Length; v++)
            part[v] = (int)((long)v * parts / part.Length);
        return part;
    }
}
