using DistributedGfl.Graphs;

namespace DistributedGfl.Methods;

/// <summary>Trails that use each of some edges once, laid end to end.</summary>
/// <param name="Vertices">The vertex of each stop.</param>
/// <param name="Onward">The edge from each stop to the next, or -1 at the end of a trail.</param>
internal sealed record TrailCover(int[] Vertices, int[] Onward)
{
    /// <summary>
    /// The fewest trails, by the pseudo-tour of Tansey and Scott: join the vertices of odd degree to one more vertex, take an Euler tour
    /// of each component, and cut it wherever it passes that vertex.
    /// </summary>
    public static TrailCover Of(int vertexCount, EdgeList edges, IEnumerable<int> chosen)
    {
        int hub = vertexCount;
        var arcs = Enumerable.Range(0, vertexCount + 1).Select(_ => new Stack<(int To, int Edge)>()).ToArray();
        foreach (int e in chosen)
            Link(edges.Sources[e], edges.Targets[e], e);
        for (int v = 0; v < vertexCount; v++)
        {
            if (arcs[v].Count % 2 == 1)
                Link(v, hub, edges.Count + v);
        }

        bool[] used = new bool[edges.Count + vertexCount];
        List<(int Vertex, int Onward)> stops = [];
        Stack<(int To, int Edge)> walk = [];
        foreach (int start in Enumerable.Range(0, vertexCount).Prepend(hub).Where(v => arcs[v].Count > 0))
        {
            for (walk.Push((start, -1)); walk.TryPeek(out var here);)
            {
                if (arcs[here.To].TryPop(out var arc))
                {
                    if (!used[arc.Edge])
                        walk.Push(arc);
                    used[arc.Edge] = true;
                }
                else if (walk.Pop().To != hub)
                {
                    stops.Add((here.To, here.Edge < edges.Count ? here.Edge : -1));
                }
            }
        }

        return new TrailCover([.. stops.Select(stop => stop.Vertex)], [.. stops.Select(stop => stop.Onward)]);

        void Link(int source, int target, int e)
        {
            arcs[source].Push((target, e));
            arcs[target].Push((source, e));
        }
    }

    /// <summary>
    /// Whether each edge is in a greedy set of paths that share no vertex, heavy edges first and then short ones, such as a grid's
    /// rows.
    /// </summary>
    public static bool[] DisjointPaths(int vertexCount, EdgeList edges)
    {
        bool[] chosen = new bool[edges.Count];
        int[] degree = new int[vertexCount], farEnd = [.. Enumerable.Range(0, vertexCount)];
        foreach (int e in Enumerable.Range(0, edges.Count).OrderBy(e => (-edges[e].Weight, Math.Abs(edges.Targets[e] - edges.Sources[e]))))
        {
            var (s, t, _) = edges[e];
            if (degree[s] == 2 || degree[t] == 2 || farEnd[s] == t)
                continue;
            var (first, last) = (farEnd[s], farEnd[t]);
            (chosen[e], farEnd[first], farEnd[last], degree[s], degree[t]) = (true, last, first, degree[s] + 1, degree[t] + 1);
        }

        return chosen;
    }
}
