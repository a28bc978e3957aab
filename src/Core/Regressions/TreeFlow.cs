using DistributedGfl.Graphs;

namespace DistributedGfl.Regressions;

/// <summary>The one flow on a forest that cancels given remainders, found by taking leaves off.</summary>
internal static class TreeFlow
{
    /// <summary>
    /// Calls add(edge, sign, amount) for each edge of the forest. Afterwards, remainder + outflow is zero at all vertices of a tree
    /// but one, which has the tree's total. The remainders are overwritten.
    /// </summary>
    public static void Route(EdgeList edges, bool[] inForest, double[] remainders, int width, Action<int, double, ReadOnlySpan<double>> add)
    {
        // A vertex keeps the exclusive or of its edges, which for a leaf is its edge.
        int[] degree = new int[remainders.Length / width], edgeOf = new int[degree.Length];
        for (int e = 0; e < edges.Count; e++)
        {
            if (inForest[e])
                Mark(e, 1);
        }

        for (int start = 0; start < degree.Length; start++)
        {
            for (int v = start; degree[v] == 1;)
            {
                int e = edgeOf[v], other = edges.Sources[e] ^ edges.Targets[e] ^ v;
                var remainder = remainders.AsSpan(v * width, width);
                add(e, v == edges.Sources[e] ? -1 : 1, remainder);
                Dense.Add(remainders.AsSpan(other * width, width), 1, remainder);
                Mark(e, -1);
                v = other;
            }
        }

        void Mark(int e, int change)
        {
            int source = edges.Sources[e], target = edges.Targets[e];
            (degree[source], edgeOf[source]) = (degree[source] + change, edgeOf[source] ^ e);
            (degree[target], edgeOf[target]) = (degree[target] + change, edgeOf[target] ^ e);
        }
    }
}
