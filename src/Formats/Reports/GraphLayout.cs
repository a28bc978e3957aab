namespace DistributedGfl.Formats;

/// <summary>
/// Places the vertices of a graph that has no coordinates. The largest component is laid out by pivot multidimensional
/// scaling (Brandes and Pich) of the numbers of hops; all other vertices stand in rows below it.
/// </summary>
internal static class GraphLayout
{
    private const int MostPivots = 24;

    public static PointSet Of(Graph graph)
    {
        var search = new Search(graph);
        var components = new List<int[]>();
        bool[] seen = new bool[graph.VertexCount];
        for (int vertex = 0; vertex < seen.Length; vertex++)
        {
            if (seen[vertex])
                continue;
            components.Add(search.From(vertex).ToArray());
            Array.ForEach(components[^1], member => seen[member] = true);
        }

        int[] main = components.MaxBy(component => component.Length)!;
        float[][] columns = CentredSquares(search, main);
        double[] first = Direction(columns, null), second = Direction(columns, first), xs = Project(columns, first),
            ys = Project(columns, second);
        double left = xs.Min(), bottom = ys.Min(), width = Math.Max(Math.Max(xs.Max() - left, ys.Max() - bottom), 1e-9);
        double[] coordinates = new double[2 * graph.VertexCount];

        // Vertices at the same distances from all pivots would hide each other, so each is nudged along a sunflower spiral.
        double spacing = width / Math.Max(8, 1.2 * Math.Sqrt(graph.VertexCount));
        for (int i = 0; i < main.Length; i++)
            (coordinates[2 * main[i]], coordinates[(2 * main[i]) + 1]) =
                (xs[i] + (0.4 * spacing * Math.Cos(2.39996 * i)), ys[i] + (0.4 * spacing * Math.Sin(2.39996 * i)));
        int place = 0, perRow = (int)(width / spacing) + 1;
        foreach (int vertex in components.Where(component => component != main).SelectMany(component => component))
            (coordinates[2 * vertex], coordinates[(2 * vertex) + 1]) =
                (left + (place % perRow * spacing), bottom - ((3 + (place++ / perRow)) * spacing));
        return new PointSet("layout", coordinates, 2, IsDegrees: false);
    }

    /// <summary>The squared distances from pivots that are far apart, with the means of rows and columns taken out.</summary>
    private static float[][] CentredSquares(Search search, int[] members)
    {
        float[][] columns = new float[Math.Min(MostPivots, members.Length)][];
        int[] nearest = [.. members.Select(_ => int.MaxValue)];
        float[] rowMeans = new float[members.Length];
        for (int p = 0, pivot = members.Length - 1; p < columns.Length; p++, pivot = Array.IndexOf(nearest, nearest.Max()))
        {
            search.From(members[pivot]);
            float[] column = columns[p] = Array.ConvertAll(members, vertex => (float)search.Hops[vertex] * search.Hops[vertex]);
            float mean = column.Average();
            for (int i = 0; i < members.Length; i++)
            {
                nearest[i] = Math.Min(nearest[i], search.Hops[members[i]]);
                rowMeans[i] += (column[i] -= mean) / columns.Length;
            }
        }

        foreach (float[] column in columns)
        {
            for (int i = 0; i < column.Length; i++)
                column[i] -= rowMeans[i];
        }

        return columns;
    }

    /// <summary>
    /// The leading eigenvector of C'C, apart from one already found, by power iteration on a sample of the rows.
    /// </summary>
    private static double[] Direction(float[][] columns, double[]? found)
    {
        int stride = 1 + (columns[0].Length / 5000);
        double[][] gram = Array.ConvertAll(columns, one => Array.ConvertAll(columns, other =>
            Enumerable.Range(0, one.Length / stride).Sum(i => (double)one[i * stride] * other[i * stride])));
        double[] vector = [.. columns.Select((_, p) => Math.Sin(p * (found is null ? 1.0 : 2.3) + 1))];
        for (int round = 0; round < 200; round++)
        {
            double[] next = Array.ConvertAll(gram, row => Dot(row, vector));
            double overlap = found is null ? 0 : Dot(next, found);
            next = [.. next.Select((value, p) => value - (overlap * (found?[p] ?? 0)))];
            double length = Math.Sqrt(Dot(next, next));
            vector = Array.ConvertAll(next, value => length > 0 ? value / length : 0);
        }

        return vector;

        static double Dot(double[] one, double[] other) => one.Zip(other, (a, b) => a * b).Sum();
    }

    /// <summary>C v grows with the square of the spread along v, so its root is taken out again.</summary>
    private static double[] Project(float[][] columns, double[] direction)
    {
        double[] places = new double[columns[0].Length];
        for (int p = 0; p < columns.Length; p++)
        {
            for (int i = 0; i < places.Length; i++)
                places[i] += direction[p] * columns[p][i];
        }

        double scale = Math.Pow(places.Sum(place => place * place), 0.25);
        return Array.ConvertAll(places, place => scale > 0 ? place / scale : 0);
    }

    /// <summary>Breadth-first search.</summary>
    private sealed class Search
    {
        private readonly int[] _start, _neighbours, _queue;
        private int _reached;

        public Search(Graph graph)
        {
            (_start, _neighbours, _queue, Hops) = (new int[graph.VertexCount + 2], new int[2 * graph.EdgeCount],
                new int[graph.VertexCount], new int[graph.VertexCount]);
            Array.Fill(Hops, -1);
            foreach (var (source, target, _) in graph.Edges)
                (_start[source + 2], _start[target + 2]) = (_start[source + 2] + 1, _start[target + 2] + 1);
            for (int vertex = 2; vertex < _start.Length; vertex++)
                _start[vertex] += _start[vertex - 1];
            foreach (var (source, target, _) in graph.Edges)
                (_neighbours[_start[source + 1]++], _neighbours[_start[target + 1]++]) = (target, source);
        }

        /// <summary>The distance of each vertex from the last root, or -1.</summary>
        public int[] Hops { get; }

        public ReadOnlySpan<int> From(int root)
        {
            foreach (int vertex in _queue.AsSpan(0, _reached))
                Hops[vertex] = -1;
            (_queue[0], Hops[root], _reached) = (root, 0, 1);
            for (int next = 0; next < _reached; next++)
            {
                foreach (int neighbour in _neighbours.AsSpan(_start[_queue[next]].._start[_queue[next] + 1]))
                {
                    if (Hops[neighbour] < 0)
                        (Hops[neighbour], _queue[_reached++]) = (Hops[_queue[next]] + 1, neighbour);
                }
            }

            return _queue.AsSpan(0, _reached);
        }
    }
}
