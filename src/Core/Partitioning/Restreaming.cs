using System.Runtime.CompilerServices;

namespace DistributedGfl.Partitioning;

/// <summary>
/// For graphs that coarsening does not shrink, such as social networks: a few sweeps in which each vertex goes to the part that
/// has most of its neighbours, discounted by how full that part is. It needs no memory beyond the split.
/// </summary>
internal static class Restreaming
{
    private const int Sweeps = 4;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Assign(Split split)
    {
        var graph = split.Graph;
        var links = new Links(split.Parts);
        int[] part = split.Part;
        Array.Fill(part, -1);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            // Each sweep fills the parts anew, while vertices that it has not reached still show their last part.
            split.Empty();
            for (int v = 0; v < graph.VertexCount; v++)
            {
                links.Add(graph, v, part);
                int best = split.Emptiest;
                double highest = 0;
                foreach (int p in links.Labels)
                {
                    double score = p < 0 ? 0 : links[p] * split.Room(p, v);
                    if (score > highest)
                        (best, highest) = (p, score);
                }

                links.Clear();
                split.Place(v, best);
            }
        }
    }
}
