using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// For graphs that coarsening does not shrink, such as social networks: a few sweeps in which each vertex goes to the part that
/// has most of its neighbours, discounted by how full that part is. It needs no memory beyond the split.
/// </summary>
internal static class Restreaming
{
    private const int MostSweeps = 8, Run = 32;

    public static void Assign(Split split)
    {
        // In the order of their numbers the hubs often come first, and would all be drawn to one part.
        int[] runs = [.. Enumerable.Range(0, (split.Part.Length + Run - 1) / Run)];
        new Random(1).Shuffle(runs);
        var links = new Links(split.Parts);
        Array.Fill(split.Part, -1);
        long cut = long.MaxValue;
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            // Each sweep fills the parts anew, while vertices that it has not reached still show their last part.
            split.Empty();
            long before = cut;
            cut = runs.Sum(run => Place(split, links, run * Run, Math.Min(split.Part.Length, (run + 1) * Run)));
            if (cut >= 0.98 * before)
                break;
        }
    }

    /// <summary>Places a run of vertices, and returns how many of their arcs lead out of their parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long Place(Split split, Links links, int from, int to)
    {
        long cut = 0;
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
