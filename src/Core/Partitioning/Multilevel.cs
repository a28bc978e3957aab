namespace DistributedGfl.Partitioning;

/// <summary>Coarsens a graph, splits the coarsest by recursive bisection, and refines the split on the way back.</summary>
internal static class Multilevel
{
    private const int ClustersPerPart = 40, FewestClusters = 2000;

    public static Split Partition(EdgeStream edges, int parts)
    {
        int[] shares = new int[parts];
        Array.Fill(shares, 1);
        long vertices = edges.Total.Count;
        if (vertices < 8 * Coarsest(parts))
            return Descend(edges.Adjacency(), shares);

        if (edges.Coarsen(size: (int)Math.Clamp(vertices / 12_000, 6, 32), LargestCluster(edges.Total, parts)) is not { } coarsening)
            return SplitNetwork(edges.Adjacency(), shares);
        var split = Descend(coarsening.Graph, shares);
        split.Project(coarsening.Cluster, border => edges.Adjacency(split.IsBalanced ? border : null));
        new Refinement(split).Run();
        return split;
    }

    /// <summary>Restreaming alone needs more sweeps to find communities the larger they are, so large graphs get a start.</summary>
    private static Split SplitNetwork(LoadGraph graph, int[] shares)
    {
        Split split;
        if (graph.VertexCount > 100_000
            && LabelPropagation.Coarsen(graph, graph.Total.Share(0.1 / shares.Length)) is var communities
            && communities.Graph.ArcCount < graph.ArcCount / 3)
        {
            split = Descend(communities.Graph, shares);
            split.Project(communities.Cluster, _ => graph);
        }
        else
        {
            split = new Split(graph, shares, Partitioner.Tolerance);
            Array.Fill(split.Part, -1);
        }

        Restreaming.Improve(split);
        new Refinement(split).Balance();
        return split;
    }

    private static Split Descend(LoadGraph graph, int[] shares)
    {
        Split split;
        if (graph.VertexCount > Coarsest(shares.Length)
            && Coarsening.ByHeavyEdges(graph, LargestCluster(graph.Total, shares.Length)) is { } coarsening)
        {
            split = Descend(coarsening.Graph, shares);
            split.Project(coarsening.Cluster, _ => graph);
        }
        else
        {
            split = new Split(graph, shares, Partitioner.Tolerance);
            Bisection.Divide(split);
        }

        new Refinement(split).Run();
        return split;
    }

    private static long Coarsest(int parts) => Math.Max(FewestClusters, (long)ClustersPerPart * parts);

    /// <summary>A cluster smaller than the tolerance of a part can always be moved to balance it.</summary>
    private static Size LargestCluster(Size total, int parts) => total.Share(0.8 * Partitioner.Tolerance / parts);
}
