namespace DistributedGfl.Structured;

/// <summary>The matrices of trend filtering.</summary>
internal static class Differences
{
    public const int HighestOrder = 5;

    /// <summary>
    /// On a chain, the differences of order + 1. On any other graph, as Wang, Sharpnack, Smola and Tibshirani have it, a power of the
    /// weighted Laplacian for an odd order, and the weighted differences of one for an even order.
    /// </summary>
    public static SparseMatrix Of(Graph graph, int order)
    {
        int count = graph.VertexCount;
        if (graph.Shape?.Count(length => length > 1) <= 1)
        {
            double[] stencil = [1];
            for (int k = 0; k <= order; k++)
                stencil = [.. stencil.Append(0).Zip(stencil.Prepend(0), (a, b) => a - b)];
            int rows = Math.Max(0, count - order - 1);
            return SparseMatrix.Of(
                rows, count, Enumerable.Range(0, rows).SelectMany(row => stencil.Select((value, k) => (row, row + k, value))));
        }

        SparseMatrix weighted = SparseMatrix.Differences(graph, weighted: true);
        SparseMatrix gather = SparseMatrix.Differences(graph, weighted: false).Transposed();
        var result = weighted;
        for (int k = 1; k <= order; k++)
            result = (k % 2 == 1 ? gather : weighted).Times(result);
        return result;
    }

    /// <summary>The same matrix for each of the values on a vertex, with the rows for one difference together.</summary>
    public static SparseMatrix Widen(SparseMatrix matrix, int width) => width == 1 ? matrix : SparseMatrix.Of(
        checked(matrix.RowCount * width),
        matrix.ColumnCount * width,
        matrix.Entries().SelectMany(
            entry => Enumerable.Range(0, width).Select(k => ((entry.Row * width) + k, (entry.Column * width) + k, entry.Value))));

    public static int Checked(int order) =>
        order is >= 0 and <= HighestOrder
            ? order
            : throw new ArgumentOutOfRangeException(nameof(order), order, $"The order must be from 0 to {HighestOrder}.");
}
