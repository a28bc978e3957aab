using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Losses;

/// <summary>Observations, vertex by vertex.</summary>
/// <param name="First">Where each vertex's rows start, and after that their count; null if each has exactly one.</param>
/// <param name="Columns">The cells in a row.</param>
/// <param name="Cells">The rows, end to end, with NaN for a missing cell.</param>
/// <param name="Weights">The weight of each row, or null for weights of 1.</param>
internal sealed record Rows(int[]? First, int Columns, double[] Cells, double[]? Weights)
{
    public int Count => Cells.Length / Columns;

    public int VertexCount => First?.Length - 1 ?? Count;

    public ReadOnlySpan<double> this[int row] => Cells.AsSpan(row * Columns, Columns);

    /// <summary>The rows of v are those from Start(v) up to Start(v + 1).</summary>
    public int Start(int v) => First?[v] ?? v;

    public double Weight(int row) => Weights?[row] ?? 1;

    /// <summary>Sorts rows that are in no order by their vertices.</summary>
    public Rows ByVertex(int[]? vertices, int vertexCount)
    {
        if (vertices is null)
        {
            return Count == vertexCount
                ? this
                : throw new ArgumentException($"There are {vertexCount} vertices but {Count} rows, which name none.");
        }
        if (vertices.AsSpan().IndexOfAnyExceptInRange(0, vertexCount - 1) is >= 0 and var row)
            throw new RowException(row, $"names vertex {vertices[row]}, but the vertices are 0 to {vertexCount - 1}");
        using var team = new Team(1);
        var (first, order) = Groups.Of(vertices, vertexCount, team);
        int single = 0;
        while (single < vertexCount && first[single + 1] == single + 1)
            single++;
        return Pick(order, single == vertexCount ? null : first);
    }

    /// <summary>The rows of some vertices, in their order.</summary>
    public Rows Of(int[] vertices)
    {
        if (First is null)
            return Pick(vertices, null);
        int[] first = new int[vertices.Length + 1];
        for (int i = 0; i < vertices.Length; i++)
            first[i + 1] = first[i] + First[vertices[i] + 1] - First[vertices[i]];
        int[] rows = new int[first[^1]];
        for (int i = 0; i < vertices.Length; i++)
        {
            for (int at = first[i]; at < first[i + 1]; at++)
                rows[at] = First[vertices[i]] + at - first[i];
        }

        return Pick(rows, first);
    }

    /// <summary>Picks runs of <paramref name="width"/> numbers.</summary>
    [MethodImpl(Hot.Loop)]
    public static double[] Select(ReadOnlySpan<double> values, int width, int[] runs)
    {
        double[] selected = GC.AllocateUninitializedArray<double>(runs.Length * width);
        for (int i = 0; i < runs.Length; i++)
        {
            for (int k = 0; k < width; k++)
                selected[(i * width) + k] = values[(runs[i] * width) + k];
        }

        return selected;
    }

    private Rows Pick(int[] rows, int[]? first) =>
        new(first, Columns, Select(Cells, Columns, rows), Weights is null ? null : Select(Weights, 1, rows));
}
