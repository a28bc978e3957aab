namespace DistributedGfl.Structured;

/// <summary>
/// A whole penalty as one sparse matrix: the rows of lambda R, group by group, and then those of s I. Every dual then lies in
/// a ball of radius 1. The rows of a small group are padded to one pattern, so that they can be mixed in place.
/// </summary>
internal sealed record PenaltyRows(SparseMatrix Matrix, RowGroups Groups)
{
    public const int LargestMixed = 32;

    /// <param name="matrix">R.</param>
    /// <param name="groupOf">The label of a row's group.</param>
    /// <param name="lambda">The factor on R.</param>
    /// <param name="sparsity">The factor on the identity.</param>
    public static PenaltyRows Of(SparseMatrix matrix, Func<int, int> groupOf, double lambda, double sparsity)
    {
        List<(int Row, int Column, double Value)> entries = [];
        List<int> first = [0];
        int count = 0;
        foreach (var group in Enumerable.Range(0, lambda > 0 ? matrix.RowCount : 0)
            .Where(row => matrix.ValuesOf(row).ContainsAnyExcept(0.0, -0.0)).GroupBy(groupOf))
        {
            int[] padding = group.Count() is > 1 and <= LargestMixed
                ? [.. group.SelectMany(row => matrix.ColumnsOf(row).ToArray()).Distinct()]
                : [];
            foreach (int row in group)
            {
                foreach (int column in padding)
                    entries.Add((count, column, 0));
                for (int k = 0; k < matrix.ColumnsOf(row).Length; k++)
                    entries.Add((count, matrix.ColumnsOf(row)[k], lambda * matrix.ValuesOf(row)[k]));
                count++;
            }

            first.Add(count);
        }

        for (int j = 0; j < matrix.ColumnCount && sparsity > 0; j++)
        {
            entries.Add((count, j, sparsity));
            first.Add(++count);
        }

        return new PenaltyRows(SparseMatrix.Of(count, matrix.ColumnCount, entries), RowGroups.Runs([.. first]));
    }

    public Composite Join(LinearOperator design, double[] response, GapLoop loop) => new(design, response, Matrix, Groups, 1, 0, loop);
}
