using DistributedGfl.Graphs;

namespace DistributedGfl.Regressions;

/// <summary>
/// The sparse Cholesky factor of a matrix with a block for each vertex and edge, in order of least degree. Each vertex has a panel of
/// rows: its own block, and those towards the neighbours that it has when its turn comes.
/// </summary>
internal sealed class BlockCholesky
{
    private readonly int _width;
    private readonly List<int> _order;
    private readonly int[][] _later;
    private readonly double[][] _panels;

    private BlockCholesky(int width, List<int> order, int[][] later) =>
        (_width, _order, _later, _panels) = (width, order, later, Array.ConvertAll(later, list => new double[list.Length * width * width]));

    /// <summary>Plans the factor, unless making it would take more than so many multiplications.</summary>
    public static BlockCholesky? Plan(int count, EdgeList edges, int width, double budget)
    {
        double cube = Math.Pow(width, 3);
        if ((count + (2.0 * edges.Count)) * cube > budget)
            return null;
        HashSet<int>[] neighbours = [.. Enumerable.Range(0, count).Select(v => new HashSet<int> { v })];
        for (int e = 0; e < edges.Count; e++)
        {
            neighbours[edges.Sources[e]].Add(edges.Targets[e]);
            neighbours[edges.Targets[e]].Add(edges.Sources[e]);
        }

        var queue = new PriorityQueue<int, int>(neighbours.Select((set, v) => (v, set.Count)));
        List<int> order = [];
        int[][] later = new int[count][];
        while (queue.TryDequeue(out int v, out int degree))
        {
            if (later[v] is not null || degree != neighbours[v].Count)
                continue;
            if ((budget -= 0.5 * degree * degree * cube) < 0)
                return null;
            order.Add(v);
            neighbours[v].Remove(v);
            later[v] = [v, .. neighbours[v].Order()];
            foreach (int other in neighbours[v])
            {
                neighbours[other].UnionWith(neighbours[v]);
                neighbours[other].Remove(v);
                queue.Enqueue(other, neighbours[other].Count);
            }
        }

        return new BlockCholesky(width, order, later);
    }

    public void Clear() => Array.ForEach(_panels, panel => Array.Clear(panel));

    /// <summary>Adds a multiple of a symmetric block at a vertex, or between two neighbours.</summary>
    public void Add(int s, int t, double factor, ReadOnlySpan<double> block)
    {
        (s, t) = Place(s, t) >= 0 ? (s, t) : (t, s);
        for (int k = 0, place = Place(s, t); k < _width; k++)
            Dense.Add(Row(s, k).Slice(place * _width, _width), factor, block[(k * _width)..]);
    }

    /// <summary>Factorises, and replaces b by the solution. A direction that rounding has left without a pivot gets zero.</summary>
    public void Solve(double[] b)
    {
        double[] floors = [.. Enumerable.Range(0, b.Length).Select(i => 1e-15 * Row(i / _width, i % _width)[i % _width])];
        foreach (int v in _order)
        {
            for (int k = 0; k < _width; k++)
                Eliminate(v, k, floors[(v * _width) + k], b);
            Update(v);
        }

        foreach (int v in Enumerable.Reverse(_order))
        {
            for (int k = _width - 1; k >= 0; k--)
            {
                var row = Row(v, k);
                double rest = b[(v * _width) + k];
                b[(v * _width) + k] = 0;
                for (int i = 0; i < _later[v].Length; i++)
                    rest -= Dense.Dot(row.Slice(i * _width, _width), b.AsSpan(_later[v][i] * _width));
                b[(v * _width) + k] = row[k] > 0 ? rest / row[k] : 0;
            }
        }
    }

    private Span<double> Row(int v, int k) => _panels[v].AsSpan(k * _later[v].Length * _width, _later[v].Length * _width);

    private int Place(int s, int t) => s == t ? 0 : Array.BinarySearch(_later[s], 1, _later[s].Length - 1, t);

    /// <summary>Makes a row of the factor, and takes it out of the rest of its panel and out of b.</summary>
    private void Eliminate(int v, int k, double floor, double[] b)
    {
        var row = Row(v, k);
        double scale = row[k] > floor ? 1 / Math.Sqrt(row[k]) : 0, solved = scale * b[(v * _width) + k];
        row[..k].Clear();
        foreach (ref double entry in row)
            entry *= scale;
        for (int below = k + 1; below < _width; below++)
            Dense.Add(Row(v, below), -row[below], row);
        for (int i = 0; i < _later[v].Length; i++)
            Dense.Add(b.AsSpan(_later[v][i] * _width, _width), -solved, row[(i * _width)..]);
        b[(v * _width) + k] = solved;
    }

    /// <summary>Takes a finished panel out of those of its neighbours.</summary>
    private void Update(int v)
    {
        int[] list = _later[v];
        for (int i = 1; i < list.Length; i++)
        {
            for (int j = 1; j < list.Length; j++)
            {
                for (int k = 0, place = Place(list[i], list[j]); k < _width && place >= 0; k++)
                {
                    var row = Row(v, k);
                    for (int a = 0; a < _width; a++)
                        Dense.Add(Row(list[i], a).Slice(place * _width, _width), -row[(i * _width) + a], row[(j * _width)..]);
                }
            }
        }
    }
}
