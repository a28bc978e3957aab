namespace DistributedGfl.Cli;

/// <summary>A fit that gfl wrote, read back: id, the fitted columns, region.</summary>
internal sealed record FitFile(string Name, IdIndex Ids, string[] Columns, double[] Values)
{
    /// <summary>The options that describe the user's own tables do not apply to one that gfl wrote.</summary>
    public static ReadOptions Reading(ReadOptions options) =>
        options with { Header = true, Sheet = null, DecimalMark = null, Encoding = null };

    public static FitFile Read(string path, ReadOptions options)
    {
        var table = Table.Open(path, Reading(options), "id", "region");
        int id = table.Find("id"), region = table.Find("region");
        int[] columns = [.. Enumerable.Range(0, table.Columns.Length).Where(column => column != id && column != region)];
        if (id < 0 || columns.Length == 0)
            throw InputException.In(table.Name, "a fit has the columns id, its values and region, "
                + $"but these are {Phrase.List(table.Columns)}. Give a file that gfl solve wrote.");
        var rows = TableData.Read(table, id, columns);
        if (rows.VertexOfRow is { } vertices && Enumerable.Range(0, rows.RowCount).First(row => vertices[row] != row) is var repeat)
            throw rows.Fault(repeat, $"the id {Phrase.Quote(rows.Ids![vertices[repeat]])} is repeated, as it never is in a fit. "
                + "Give a file that gfl solve wrote.");
        return rows.RowCount > 0
            ? new FitFile(table.Name, rows.Ids!, Array.ConvertAll(columns, column => table.Columns[column]), rows.Interleave(columns))
            : throw InputException.In(table.Name, "the fit has no rows. Give a file that gfl solve wrote.");
    }
}
