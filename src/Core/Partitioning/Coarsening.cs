using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>A smaller graph, and the vertex of it that each vertex of a finer graph was merged into.</summary>
internal sealed record Coarsening(int[] Cluster, LoadGraph Graph)
{
    /// <summary>
    /// Lets each vertex that is still alone join the neighbouring cluster with the greatest (edges to it)^2 / load.
    /// Returns nothing if that hardly shrinks the graph.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Coarsening? ByHeavyEdges(LoadGraph graph, Size most)
    {
        // A cluster is named by its leader. Vertices that no neighbour has room for, such as the leaves of a hub, gather by
        // the neighbour that they would have joined; those without neighbours gather in the last place.
        int n = graph.VertexCount;
        int[] leader = new int[n], gathering = new int[n + 1];
        var sizes = new Size[n];
        for (int v = 0; v < n; v++)
            (leader[v], sizes[v]) = (v, new Size(graph.Loads[v], graph.Count(v)));
        Array.Fill(gathering, -1);

        var links = new Links(n);
        int clusters = n;
        for (int v = 0; v < n; v++)
        {
            var (load, count) = sizes[v];
            if (count != graph.Count(v))
                continue;
            links.Add(graph, v, leader);
            int host = -1, favourite = n, strongest = 0;
            float best = 0;
            foreach (int other in links.Labels)
            {
                float rating = (float)links[other] * links[other] / sizes[other].Load;
                if (rating > best && most.Holds(sizes[other].Load + load, sizes[other].Count + count))
                    (host, best) = (other, rating);
                if (links[other] > strongest)
                    (favourite, strongest) = (other, links[other]);
            }

            links.Clear();
            if (host < 0 && ((host = gathering[favourite]) < 0 || !most.Holds(sizes[host].Load + load, sizes[host].Count + count)))
            {
                gathering[favourite] = v;
                continue;
            }

            leader[v] = host;
            sizes[host] = new Size(sizes[host].Load + load, sizes[host].Count + count);
            clusters--;
        }

        if (clusters > 0.85 * n)
            return null;
        int[] cluster = new int[n];
        for (int v = 0, next = 0; v < n; v++)
            cluster[v] = leader[v] == v ? next++ : -1;
        for (int v = 0; v < n; v++)
            cluster[v] = cluster[leader[v]];
        return new Coarsening(cluster, graph.Contract(cluster, clusters));
    }
}
