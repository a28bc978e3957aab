namespace DistributedGfl;

/// <summary>A table of observations. A vertex may have any number of rows, and NaN stands for a missing cell.</summary>
public sealed class Observations
{
    /// <summary>Copies a table. What its columns mean depends on the <see cref="Loss"/>.</summary>
    /// <param name="cells">The table, row by row.</param>
    /// <param name="columns">The cells in a row.</param>
    /// <param name="vertices">The vertex of each row, or nothing if row i belongs to vertex i.</param>
    /// <param name="weights">The weight of each row, or nothing for weights of 1. A row of weight 0 counts as missing.</param>
    /// <exception cref="ArgumentException">The lengths do not fit together.</exception>
    public Observations(
        ReadOnlySpan<double> cells, int columns, ReadOnlySpan<int> vertices = default, ReadOnlySpan<double> weights = default)
        : this(columns, cells.ToArray(), vertices.IsEmpty ? null : vertices.ToArray(), weights.IsEmpty ? null : weights.ToArray())
    {
    }

    /// <summary>As the public constructor, but the table takes the arrays over.</summary>
    internal Observations(int columns, double[] cells, int[]? vertices, double[]? weights)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(columns);
        if (cells.Length % columns != 0)
            throw new ArgumentException($"{cells.Length} cells do not make rows of {columns}.", nameof(cells));
        (Columns, Cells, Vertices, Weights) = (columns, cells, vertices, weights);
        if (vertices is not null && vertices.Length != Count)
            throw new ArgumentException($"There are {Count} rows but {vertices.Length} vertices.", nameof(vertices));
        if (weights is not null && weights.Length != Count)
            throw new ArgumentException($"There are {Count} rows but {weights.Length} weights.", nameof(weights));
    }

    /// <summary>The number of rows.</summary>
    public int Count => Cells.Length / Columns;

    /// <summary>The cells in a row.</summary>
    public int Columns { get; }

    internal double[] Cells { get; }

    internal int[]? Vertices { get; }

    internal double[]? Weights { get; }
}
