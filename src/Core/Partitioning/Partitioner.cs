namespace DistributedGfl.Partitioning;

/// <summary>
/// Splits a graph into parts of even load with few edges between them. The load of a vertex is 1 plus its degree. Edge weights
/// are ignored, since a cut edge costs the same bytes whatever its weight. The same graph always gets the same parts.
/// </summary>
internal static class Partitioner
{
    /// <summary>The share by which a part's load, and where possible its number of vertices, may exceed the mean.</summary>
    internal const double Tolerance = 0.05;

    /// <summary>The part of each vertex, from 0 to <paramref name="parts"/> - 1. A part may be empty.</summary>
    internal static int[] Assign(Graph graph, int parts)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(parts);
        if (parts == 1)
            return new int[graph.VertexCount];
        if (parts >= graph.VertexCount)
            return [.. Enumerable.Range(0, graph.VertexCount)];
        if (graph.Shape is { } shape && Boxes.Assign(shape, parts) is { } boxes)
            return boxes;
        if (Stretches.Assign(graph, parts) is { } stretches)
            return stretches;

        var split = Multilevel.Partition(new EdgeStream(graph), parts);
        if (split.IsOverloaded)
        {
            // Hubs can make the two limits contradict each other, and it is load that sets the time of an iteration.
            split.LiftCountLimits();
            new Refinement(split).Balance();
        }

        return split.Part;
    }
}
