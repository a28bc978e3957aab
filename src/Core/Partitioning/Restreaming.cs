using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// For graphs with most vertices on the border, such as social networks: sweeps in which each vertex goes to the part that
/// has most of its neighbours, discounted by how full that part is. It needs no memory beyond the split.
/// </summary>
internal static class Restreaming
{
    private const int MostSweeps = 8;

    /// <summary>Sweeps until the cut falls by under 2%. Vertices may start in part -1, which is none.</summary>
    public static void Improve(Split split)
    {
        var runs = SweepOrder.Of(split.Part.Length);
        var links = new Links(split.Parts);
        long cut = long.MaxValue;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            // Each sweep fills the parts anew, while vertices that it has not reached still show their last part.
            split.Empty();
            long before = cut;
            cut = runs.Sum(run => Place(split, links, run.From, run.To));
            if (cut >= 0.98 * before)
                break;
        }
    }

    /// <summary>Places a run of vertices, and returns how many of their arcs lead out of their parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Place(Split split, Links links, int from, int to)
    {
        long cut = 0;
        links.Prefetch(split.Graph, from, to, split.Part);
        for (int v = from; v < to; v++)
        {
            links.Add(split.Graph, v, split.Part);
            int best = split.Emptiest;
            double highest = 0;
            foreach (int p in links.Labels)
            {
                double score = p < 0 ? 0 : links[p] * split.Room(p, v);
                if (score > highest)
                    (best, highest) = (p, score);
            }

            cut += split.Graph.Loads[v] - 1 - links[best];
            links.Clear();
            split.Place(v, best);
        }

        return cut;
    }
}
