using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>The first split of a coarse graph: it is cut in two, and each side again, until there is a piece for each part.</summary>
internal static class Bisection
{
    // Single moves find a narrow place, such as the bridges of a river, only when the graph is down to a few dozen clusters.
    private const int Coarsest = 48, Seeds = 8;
    private const double Tolerance = 0.9 * Partitioner.Tolerance;

    public static void Divide(Split split) => Divide(split, split.Graph, [.. Enumerable.Range(0, split.Part.Length)], 0, split.Parts);

    /// <summary>Shares the given vertices of the split's graph, which make up the piece, among a range of parts.</summary>
    private static void Divide(Split split, LoadGraph piece, int[] vertices, int firstPart, int parts)
    {
        if (parts == 1 || vertices.Length <= 1)
        {
            foreach (int v in vertices)
                split.Move(v, firstPart);
            return;
        }

        int[] shares = [parts / 2, parts - (parts / 2)], side = Bisect(piece, shares).Part;
        for (int half = 0; half < 2; half++)
        {
            List<int> kept = [];
            int[] place = new int[vertices.Length];
            for (int v = 0; v < vertices.Length; v++)
            {
                place[v] = side[v] == half ? kept.Count : -1;
                if (side[v] == half)
                    kept.Add(vertices[v]);
            }

            Divide(split, piece.Contract(place, kept.Count), [.. kept], firstPart + (half * shares[0]), shares[half]);
        }
    }

    private static Split Bisect(LoadGraph graph, int[] shares)
    {
        if (graph.VertexCount <= Coarsest || Coarsening.ByHeavyEdges(graph, graph.Total.Share(1.6 / Coarsest)) is not { } coarsening)
            return BestGrown(graph, shares);
        var split = Bisect(coarsening.Graph, shares);
        split.Project(coarsening.Cluster, _ => graph);
        new Refinement(split).Run();
        return split;
    }

    private static Split BestGrown(LoadGraph graph, int[] shares)
    {
        Split? best = null;
        (double Excess, long Cut) least = default;
        for (int attempt = 0, attempts = Math.Min(Seeds, graph.VertexCount); attempt < attempts; attempt++)
        {
            var split = new Split(graph, shares, Tolerance);
            var refinement = new Refinement(split);
            refinement.Grow(seed: (int)((long)graph.VertexCount * attempt / attempts));
            refinement.Run();
            var (excess, cut) = (split.Excess, Cut(graph, split.Part));
            if (best is null || excess < least.Excess || (excess == least.Excess && cut < least.Cut))
                (best, least) = (split, (excess, cut));
        }

        return best!;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Cut(LoadGraph graph, int[] side)
    {
        long cut = 0;
        for (int v = 0; v < graph.VertexCount; v++)
        {
            for (int arc = graph.Start[v]; arc < graph.Start[v + 1]; arc++)
                cut += side[v] < side[graph.Heads[arc]] ? graph.Weight(arc) : 0;
        }

        return cut;
    }
}
