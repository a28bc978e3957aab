using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>A matrix, which the solvers know only by its products with vectors.</summary>
public abstract class LinearOperator
{
    private protected LinearOperator(int rowCount, int columnCount) => (RowCount, ColumnCount) = (rowCount, columnCount);

    /// <summary>The number of rows.</summary>
    public int RowCount { get; }

    /// <summary>The number of columns.</summary>
    public int ColumnCount { get; }

    /// <summary>About how many multiplications a product takes.</summary>
    internal virtual long Work => (long)RowCount + ColumnCount;

    /// <summary>A dense matrix, copied from its entries row by row.</summary>
    /// <exception cref="ArgumentException">The entries do not fill the matrix, or one is not a number from -1e100 to 1e100.</exception>
    public static LinearOperator Dense(int rowCount, int columnCount, ReadOnlySpan<double> entries)
    {
        RequireSize(rowCount, columnCount);
        if (entries.Length != (long)rowCount * columnCount)
            throw new ArgumentException($"{entries.Length} entries do not fill {rowCount} rows of {columnCount}.", nameof(entries));
        double[][] columns = new double[columnCount][];
        for (int j = 0; j < columnCount; j++)
        {
            columns[j] = new double[rowCount];
            for (int i = 0; i < rowCount; i++)
                columns[j][i] = entries[(i * columnCount) + j];
        }

        return FromColumns(columns);
    }

    /// <summary>A dense matrix on the caller's own arrays, which are not copied and must not change while it is in use.</summary>
    /// <exception cref="ArgumentException">The columns differ in length, or an entry is not a number from -1e100 to 1e100.</exception>
    public static LinearOperator FromColumns(IReadOnlyList<double[]> columns)
    {
        ArgumentNullException.ThrowIfNull(columns);
        RequireSize(columns.Count > 0 ? columns[0].Length : 0, columns.Count);
        for (int j = 0; j < columns.Count; j++)
        {
            if (columns[j].Length != columns[0].Length)
                throw new ArgumentException(
                    $"Column {j} has {columns[j].Length} entries, but column 0 has {columns[0].Length}.", nameof(columns));
            Require.Numbers(columns[j], $"column {j}");
        }

        return new DenseMatrix(columns[0].Length, [.. columns]);
    }

    /// <summary>A sparse matrix, copied from the row, column and value of each entry. Entries at one place add up.</summary>
    /// <exception cref="ArgumentException">An entry lies outside the matrix, or is not a number from -1e100 to 1e100.</exception>
    public static LinearOperator Sparse(int rowCount, int columnCount, IEnumerable<(int Row, int Column, double Value)> entries)
    {
        RequireSize(rowCount, columnCount);
        ArgumentNullException.ThrowIfNull(entries);
        var matrix = SparseMatrix.Of(rowCount, columnCount, entries.Select(entry =>
            (uint)entry.Row < rowCount && (uint)entry.Column < columnCount ? entry : throw new ArgumentException(
                $"The entry at ({entry.Row}, {entry.Column}) lies outside {rowCount} rows and {columnCount} columns.", nameof(entries))));
        Require.Numbers(matrix.Values, "the sparse matrix");
        return matrix;
    }

    /// <summary>
    /// A matrix that is never stored. Each function sets its second argument, which is zero on entry, to the product with its first.
    /// </summary>
    /// <exception cref="ArgumentException">A trial shows that the second function is not the transpose of the first.</exception>
    public static LinearOperator FromProducts(
        int rowCount,
        int columnCount,
        Action<ReadOnlySpan<double>, Span<double>> multiply,
        Action<ReadOnlySpan<double>, Span<double>> multiplyTransposed)
    {
        RequireSize(rowCount, columnCount);
        ArgumentNullException.ThrowIfNull(multiply);
        ArgumentNullException.ThrowIfNull(multiplyTransposed);
        return new MatrixFree(rowCount, columnCount, multiply, multiplyTransposed);
    }

    /// <summary>result = A x.</summary>
    internal abstract void Apply(double[] x, double[] result, Team team);

    /// <summary>result = A' y.</summary>
    internal abstract void ApplyTransposed(double[] y, double[] result, Team team);

    /// <summary>The diagonal of A'A, or an estimate of it. It sets scales, and no result depends on its accuracy.</summary>
    internal abstract double[] ColumnSquares();

    /// <summary>The squared sizes of the columns as far as rounding in a product is concerned.</summary>
    internal virtual double[] StoredSquares() => ColumnSquares();

    /// <summary>result = A diag(weights) A' y.</summary>
    internal virtual void ApplyOuter(double[] y, double[] weights, double[] result, Team team)
    {
        double[] middle = new double[ColumnCount];
        ApplyTransposed(y, middle, team);
        team.Multiply(middle, middle, weights);
        Apply(middle, result, team);
    }

    /// <summary>The matrix that has a column for each set of a face: the sum of its members' columns.</summary>
    internal virtual LinearOperator On(Face face, Team team) => new SummedColumns(this, face);

    private static void RequireSize(int rowCount, int columnCount)
    {
        if (rowCount < 1 || columnCount < 1)
            throw new ArgumentException($"A matrix needs a row and a column at least, but this one is {rowCount} by {columnCount}.");
    }
}
