using System.Runtime.CompilerServices;

namespace DistributedGfl.Structured;

/// <summary>
/// The triangular factor of a banded [S; diag(d)^(1/2)], by Givens rotations. It never forms S'S, whose condition number for high
/// differences over long stretches is beyond double precision.
/// </summary>
internal sealed class BandedQr(int size, int band, int[] rowOrder) : IFactor
{
    private const int WidestBand = 32;

    private readonly double[] _upper = new double[checked(size * band)];

    public static BandedQr? TryCreate(SparseMatrix pattern)
    {
        int[] order = [.. Enumerable.Range(0, pattern.RowCount).Where(row => !pattern.ColumnsOf(row).IsEmpty)];
        int band = order.Select(row => pattern.ColumnsOf(row)[^1] - pattern.ColumnsOf(row)[0] + 1).DefaultIfEmpty(1).Max();
        if (band > WidestBand)
            return null;
        Array.Sort(Array.ConvertAll(order, row => pattern.ColumnsOf(row)[0]), order);
        return new BandedQr(pattern.ColumnCount, band, order);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(SparseMatrix rows, double[] diagonal)
    {
        Array.Clear(_upper);
        double[] row = new double[2 * band];
        for (int j = 0, next = 0; j < size; j++)
        {
            for (; next < rowOrder.Length && rows.ColumnsOf(rowOrder[next]) is var columns && columns[0] == j; next++)
            {
                var values = rows.ValuesOf(rowOrder[next]);
                for (int k = 0; k < columns.Length; k++)
                    row[columns[k] - j] = values[k];
                Absorb(row, j);
            }

            row[0] = Math.Sqrt(diagonal[j]);
            Absorb(row, j);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] vector)
    {
        for (int j = 0; j < size; j++)
        {
            double value = vector[j] /= _upper[j * band];
            for (int k = 1; k < band && j + k < size; k++)
                vector[j + k] -= _upper[(j * band) + k] * value;
        }

        for (int j = size - 1; j >= 0; j--)
        {
            double value = vector[j];
            for (int k = 1; k < band && j + k < size; k++)
                value -= _upper[(j * band) + k] * vector[j + k];
            vector[j] = value / _upper[j * band];
        }
    }

    /// <summary>
    /// Rotates a row that begins at a column into the factor, and leaves it zero. Rows come in order, so it never widens.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Absorb(double[] row, int first)
    {
        for (int i = 0; i < band && first + i < size; i++)
        {
            if (row[i] == 0)
                continue;
            var upper = _upper.AsSpan((first + i) * band, band - i);
            double length = Math.Sqrt((upper[0] * upper[0]) + (row[i] * row[i])), cos = upper[0] / length, sin = row[i] / length;
            for (int k = 0; k < upper.Length && length > 0; k++)
                (upper[k], row[i + k]) = ((cos * upper[k]) + (sin * row[i + k]), (cos * row[i + k]) - (sin * upper[k]));
            row[i] = 0;
        }
    }
}
