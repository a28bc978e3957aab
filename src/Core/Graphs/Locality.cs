using System.Runtime.CompilerServices;
using DistributedGfl.Kernels;
using DistributedGfl.Memory;
using DistributedGfl.Threading;

namespace DistributedGfl.Graphs;

/// <summary>Renumbers vertices breadth first, so that neighbours lie near each other in memory.</summary>
internal static class Locality
{
    /// <summary>The values of fewer vertices fit the cache in any order.</summary>
    private const int FewestVertices = 1 << 16;
    private const int Windows = 16, WindowEdges = 2048, VerticesInLine = 8, LookAhead = 8;

    /// <summary>Whether most edges, in a sample of runs of them, reach a cache line that the others in their run do not.</summary>
    public static bool IsPoor(Graph graph)
    {
        if (graph.Shape is not null || graph.VertexCount < FewestVertices || graph.EdgeCount < Windows * WindowEdges)
            return false;
        int[] targets = graph.List.Targets, lastWindow = new int[(graph.VertexCount / VerticesInLine) + 1];
        int lines = 0;
        for (int window = 1; window <= Windows; window++)
        {
            foreach (int v in targets.AsSpan(graph.EdgeCount / Windows * (window - 1), WindowEdges))
            {
                lines += lastWindow[v / VerticesInLine] != window ? 1 : 0;
                lastWindow[v / VerticesInLine] = window;
            }
        }

        return lines > Windows * WindowEdges / 2;
    }

    /// <summary>Returns the renumbered edges, ordered by source, and the old number of each new vertex.</summary>
    public static (EdgeList Edges, int[] Order) Renumber(int vertexCount, EdgeList edges, Arena arena)
    {
        var team = arena.Team;
        var incidence = new Incidence(vertexCount, edges, [], arena);
        int[] firstOut = incidence.FirstOut, tails = incidence.Entering;
        team.Ranges(edges.Count, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            foreach (ref int e in tails.AsSpan(begin..end))
                e = edges.Sources[e];
        });
        int[] order = Search(firstOut, edges.Targets, incidence.FirstIn, tails), place = incidence.FirstIn;
        int[] starts = team.SumsBefore(vertexCount, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            int count = 0;
            for (int at = begin; at < end; at++)
                (place[order[at]], count) = (at, count + firstOut[order[at] + 1] - firstOut[order[at]]);
            return count;
        });

        // An edge stays with its source, so the list is only moved row by row.
        double[]? weights = edges.Weights is null ? null : arena.Take<double>(edges.Count);
        var moved = new EdgeList(tails, arena.Take<int>(edges.Count), weights, edges.Count);
        team.Ranges(vertexCount, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (int at = begin, to = starts[begin / Team.Grain]; at < end; at++)
            {
                if (at + LookAhead < end)
                {
                    Prefetch.At(edges.Targets, firstOut[order[at + LookAhead]]);
                    if (edges.Weights is not null)
                        Prefetch.At(edges.Weights, firstOut[order[at + LookAhead]]);
                }

                for (int e = firstOut[order[at]], last = firstOut[order[at] + 1]; e < last; e++, to++)
                {
                    (moved.Sources[to], moved.Targets[to]) = (at, place[edges.Targets[e]]);
                    weights?[to] = edges.Weights![e];
                }
            }
        });
        return (moved, order);
    }

    [MethodImpl(Hot.Loop)]
    private static int[] Search(int[] firstOut, int[] heads, int[] firstIn, int[] tails)
    {
        int count = firstOut.Length - 1, placed = 0;
        int[] order = GC.AllocateUninitializedArray<int>(count);
        ulong[] seen = new ulong[(count / 64) + 1];
        for (int root = 0, at = 0; placed < count; root++)
        {
            for (placed = Visit([root], seen, order, placed); at < placed && placed < count; at++)
            {
                if (at + (2 * LookAhead) < placed)
                {
                    Prefetch.At(firstOut, order[at + (2 * LookAhead)]);
                    Prefetch.At(firstIn, order[at + (2 * LookAhead)]);
                    Prefetch.At(heads, firstOut[order[at + LookAhead]]);
                    Prefetch.At(tails, firstIn[order[at + LookAhead]]);
                }

                int v = order[at];
                placed = Visit(heads.AsSpan(firstOut[v]..firstOut[v + 1]), seen, order, placed);
                placed = Visit(tails.AsSpan(firstIn[v]..firstIn[v + 1]), seen, order, placed);
            }
        }

        return order;
    }

    /// <summary>Appends the vertices not yet seen, without a branch that would depend on them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Visit(ReadOnlySpan<int> vertices, ulong[] seen, int[] order, int placed)
    {
        for (int i = 0; i < vertices.Length && placed < order.Length; i++)
        {
            int v = order[placed] = vertices[i];
            ulong word = seen[v >> 6];
            seen[v >> 6] = word | (1UL << v);
            placed += (int)(~word >> v) & 1;
        }

        return placed;
    }
}
