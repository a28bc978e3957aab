namespace DistributedGfl.Formats;

/// <summary>Reads a table with a row for each edge: its two ends, and perhaps a weight.</summary>
internal static class EdgeListReader
{
    public static Table Open(Sheet sheet)
    {
        var table = new Table(sheet, sheet.Options.GraphHeader, IsHeader);

        // pandas numbers the columns that have no names. Above ids such as 4.0, those numbers are no edge.
        return table is { Header: null, Options.GraphHeader: null, Sample: [{ Cells: ["0", "1"] or ["0", "1", "2"] }, var next, ..] }
            && next[0] is [.., '.', '0'] ? new Table(sheet, true, IsHeader) : table;

        bool IsHeader(SampleRow row) => EdgeColumns.AreNamedIn(row.Cells) || Table.IsPandasHeader(row)
            || (sheet.Options.EdgeEnds is { } ends && Array.TrueForAll(ends, end => !Numerals.IsNumber(end) && row.Cells.Contains(end)));
    }

    public static GraphFile Read(Table table)
    {
        if (table.Columns.Length == 0)
            throw InputException.In(table.Name, "the file is empty. A graph without edges still needs the header source,target.");
        var columns = EdgeColumns.Of(table);
        var graph = ReadPlain(table, columns) ?? ReadRows(table, columns);
        if (table.Header is not { } header || table.Options.GraphHeader is not null || table.Sheet.Columns is not null
            || table.FirstLine != table.HeaderLine + 1
            || table.HeaderLine == table.Sheet.Dialect?.SkippedLines || EdgeColumns.AreNamedIn(header))
        {
            return graph;
        }

        // Two names above numbered vertices pass for a header, unless they turn out to be vertices too.
        if (header.Length == 2 && Array.Exists(header, name => graph.Ids.Find(name) >= 0))
            return Reread(table, header: false);
        if (!columns.AreKnown)
            table.Options.Note($"{table.Name}: line {table.HeaderLine}, {Phrase.List(header, 4)}, is read as the header. "
                + "If it is an edge, give --graph-header no.");
        return graph;
    }

    private static GraphFile Reread(Table table, bool header) =>
        Read(Open(table.Sheet with { Options = table.Options with { GraphHeader = header } }));

    private static GraphFile ReadRows(Table table, EdgeColumns columns)
    {
        var (source, target, weight) = columns;
        var weights = weight < 0 ? null : new NumberColumn(table, weight);
        var edges = new EdgeBuffer(table.Name, table.Options, table.EstimateRows());
        var ids = new IdIndex();
        using var rows = table.Open();
        while (rows.Next())
        {
            int from = ids.Add(IdIndex.Checked(rows[source], table.Name, rows.Line));
            int to = ids.Add(IdIndex.Checked(rows[target], table.Name, rows.Line));
            edges.Add(from, to, weights?.Read(rows) ?? 1, rows.Line);
        }

        bool doubtful = table.Header is null && table.Options.GraphHeader is null && weight < 0 && BeginsApart(edges.Edges, ids);
        return edges.ToFile(ids) with { WithoutFirstLine = doubtful ? () => Reread(table, header: true) : null };
    }

    private static GraphFile? ReadPlain(Table table, EdgeColumns columns)
    {
        var (source, target, weight) = columns;
        if (PlainRows.TryRead(table, [source, target], weight < 0 ? [] : [weight]) is not { } rows)
            return null;
        var edges = new EdgeList(rows.Ids[source]!, rows.Ids[target]!, weight < 0 ? null : rows.Numbers[weight], rows.Count);
        foreach (double value in edges.Weights ?? [])
        {
            if (!(value >= 0))
                return null;
        }

        var ids = NumberedEnds.Renumber(edges.Sources, edges.Targets);
        return new GraphFile(table.Name, ids, edges, LineMap.From(table.FirstLine));
    }

    private static bool BeginsApart(EdgeList edges, IdIndex ids) =>
        edges.Count > 1 && edges.Targets[0] == 1 && ids.TextAt(0) is not null && ids.TextAt(1) is not null
        && !edges.Sources.AsSpan(1, edges.Count - 1).ContainsAny(0, 1)
        && !edges.Targets.AsSpan(1, edges.Count - 1).ContainsAny(0, 1);
}
