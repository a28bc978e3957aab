using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// The first coarsening of a graph whose edges small clusters do not lessen, such as a social network. In each sweep each vertex
/// joins the cluster that has most of its neighbours and room for it, so that clusters grow large within communities.
/// </summary>
internal static class LabelPropagation
{
    private const int Sweeps = 2;

    public static Coarsening Coarsen(LoadGraph graph, Size most)
    {
        int n = graph.VertexCount;
        int[] label = [.. Enumerable.Range(0, n)];
        var runs = SweepOrder.Of(n);
        var sizes = new (int Load, int Count)[n];
        for (int v = 0; v < n; v++)
            sizes[v] = (graph.Loads[v], 1);
        var links = new Links(n);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var (from, to) in runs)
                Relabel(graph, from, to, label, sizes, most, links);
        }

        int[] number = new int[n];
        int clusters = 0;
        for (int l = 0; l < n; l++)
            number[l] = sizes[l].Count > 0 ? clusters++ : -1;
        for (int v = 0; v < n; v++)
            label[v] = number[label[v]];
        return new Coarsening(label, graph.Contract(label, clusters));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Relabel(LoadGraph graph, int from, int to, int[] label, (int Load, int Count)[] sizes, Size most, Links links)
    {
        links.Prefetch(graph, from, to, label);
        for (int v = from; v < to; v++)
        {
            links.Add(graph, v, label);
            int own = label[v], load = graph.Loads[v], best = own;
            sizes[own] = (sizes[own].Load - load, sizes[own].Count - 1);
            foreach (int other in links.Labels)
            {
                bool better = links[other] > links[best] || (links[other] == links[best] && sizes[other].Load > sizes[best].Load);
                if (better && most.Holds((long)sizes[other].Load + load, sizes[other].Count + 1))
                    best = other;
            }

            links.Clear();
            label[v] = best;
            sizes[best] = (sizes[best].Load + load, sizes[best].Count + 1);
        }
    }
}
