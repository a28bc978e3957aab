namespace DistributedGfl.Partitioning;

/// <summary>How good an assignment of vertices to parts is.</summary>
/// <param name="Cut">The number of edges between parts.</param>
/// <param name="LoadBalance">The greatest load of a part, over the mean.</param>
/// <param name="CountBalance">The greatest number of vertices in a part, over the mean.</param>
internal sealed record PartitionQuality(int Cut, double LoadBalance, double CountBalance)
{
    public static PartitionQuality Of(Graph graph, int[] part, int parts)
    {
        long[] counts = new long[parts];
        foreach (int p in part)
            counts[p]++;
        long[] loads = [.. counts];
        var (sources, targets, _, edges) = graph.List;
        int cut = 0;
        for (int e = 0; e < edges; e++)
        {
            loads[part[sources[e]]]++;
            loads[part[targets[e]]]++;
            cut += part[sources[e]] != part[targets[e]] ? 1 : 0;
        }

        return new PartitionQuality(cut, (double)loads.Max() * parts / loads.Sum(), (double)counts.Max() * parts / counts.Sum());
    }
}
