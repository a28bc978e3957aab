using DistributedGfl.Structured;

namespace DistributedGfl.Cli;

/// <summary>Reads the files of a regression.</summary>
internal static class RegressInputs
{
    /// <summary>A table, or a sparse matrix whose columns are numbered from 1.</summary>
    public static (LinearOperator Matrix, IdIndex Columns, IdIndex? Rows) Design(string path, ReadOptions options)
    {
        if (InputFile.ExtensionOf(path) == ".mtx")
        {
            var sparse = Sparse(path, options);
            return (sparse, IdIndex.Range(1, sparse.ColumnCount), null);
        }

        var table = NumberTable.Read(path, options);
        return (LinearOperator.FromColumns(table.Numbers), table.NamesAsIds(), table.Data.Ids);
    }

    /// <summary>The response in the order of the design's rows: by id if both files have ids, and otherwise as it stands.</summary>
    public static double[] Response(string path, string? column, string design, int rowCount, IdIndex? rows, ReadOptions options)
    {
        var table = NumberTable.Read(path, options, column);
        if (table.Numbers is not [var values])
            throw InputException.In(
                table.File, $"the response is one column, but there are {Phrase.List(table.Names)}. Name it with --column.");
        if (values.Length != rowCount)
            throw InputException.In(
                table.File, $"it has {Phrase.Count(values.Length, "row")}, but {design} has {rowCount:N0}. Make the two agree.");
        if (rows is null || table.Data.Ids is not { } ids)
            return values;
        return [.. Enumerable.Range(0, rowCount).Select(row => ids.Find(rows, row) is >= 0 and var own ? values[own]
            : throw InputException.In(
                table.File, $"no row has the id {Phrase.Quote(rows[row])}, which {design} has. Make the two agree."))];
    }

    public static LinearOperator Sparse(string path, ReadOptions options)
    {
        using var file = new MatrixMarketFile(new TextFile(InputFile.At(path), options));
        return LinearOperator.Sparse(file.RowCount, file.ColumnCount, Entries());

        IEnumerable<(int, int, double)> Entries()
        {
            foreach (var (row, column, value) in file.Entries())
            {
                yield return DataLimits.IsValue(value) ? (row, column, value)
                    : throw InputException.At(path, file.Line, $"{Phrase.Number(value)} is not a number from -1e100 to 1e100. "
                        + "Correct it, or use a larger unit.");
                if (file.Mirror != 0 && row != column)
                    yield return (column, row, file.Mirror * value);
            }
        }
    }

    /// <summary>A label, text or number, for each row of the penalty: the table's only column, or the one named group.</summary>
    public static int[] Groups(string path, string penalty, int rowCount, ReadOptions options)
    {
        var table = Table.Open(path, options, "group");
        int column = table.Columns.Length == 1 ? 0 : table.Require("group");
        var labels = new IdIndex();
        List<int> groups = [];
        using (var rows = table.Open())
        {
            while (rows.Next())
                groups.Add(labels.Add(IdIndex.Checked(rows[column], table.Name, rows.Line)));
        }

        // A column of names cannot show whether its first is a header, but the count does.
        if (groups.Count == rowCount - 1 && table.Header?[column] is { } first && labels.Find(first) >= 0)
            groups.Insert(0, labels.Find(first));
        return groups.Count == rowCount ? [.. groups] : throw InputException.In(
            table.Name, $"it has {Phrase.Count(groups.Count, "label")}, but {penalty} has {Phrase.Count(rowCount, "row")}. "
                + "Give each row one, under the header 'group'.");
    }
}
