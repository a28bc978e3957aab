namespace DistributedGfl.Formats;

/// <summary>Reads a table with a row for each edge: its two ends, and perhaps a weight.</summary>
internal static class EdgeListReader
{
    private static readonly string[][] EndNames =
    [
        ["source", "target"], ["from", "to"], ["src", "dst"], ["src", "dest"], ["source", "destination"],
            ["origin", "destination"],
        ["origin", "dest"], ["start", "end"], ["head", "tail"], ["focal", "neighbor"], ["focal", "neighbour"], ["id", "neighbor"],
        ["id", "neighbour"], ["fromnodeid", "tonodeid"], ["fromnode", "tonode"], ["fromid", "toid"], ["sourceid", "targetid"],
        ["node1", "node2"], ["nodea", "nodeb"], ["id1", "id2"], ["vertex1", "vertex2"], ["row", "col"], ["row", "column"],
    ];

    /// <summary>Names that are also likely ids, so that they do not prove a header.</summary>
    private static readonly string[][] ShortEndNames = [["u", "v"], ["i", "j"], ["s", "t"], ["v1", "v2"]];

    public static readonly string[] WeightNames = ["weight", "weights", "w", "wt", "edgeweight", "value", "strength"];

    public static Table Open(Sheet sheet) =>
        new(sheet, sheet.Options.GraphHeader, row => NamedEnds(row.Cells, EndNames) is not null);

    public static bool NamesItsEnds(Table table) => table.Header is { } header && NamedEnds(header, EndNames) is not null;

    public static GraphFile Read(Table table)
    {
        var graph = ReadRows(table);
        if (table.Header is not { } header || table.Options.GraphHeader is not null || table.Sheet.Columns is not null
            || table.FirstLine != table.HeaderLine + 1
            || table.HeaderLine == table.Sheet.Dialect?.SkippedLines || NamesItsEnds(table))
        {
            return graph;
        }

        // Two names above numbered vertices pass for a header, unless they turn out to be vertices too.
        if (header.Length == 2 && Array.Exists(header, name => graph.Ids.Find(name) >= 0))
            return Reread(table, header: false);
        if (NamedEnds(header, ShortEndNames) is null)
            table.Options.Note($"{table.Name}: line {table.HeaderLine}, {Phrase.List(header, 4)}, is read as the header. "
                + "If it is an edge, give --graph-header no.");
        return graph;
    }

    private static GraphFile Reread(Table table, bool header) =>
        ReadRows(Open(table.Sheet with { Options = table.Options with { GraphHeader = header } }));

    private static GraphFile ReadRows(Table table)
    {
        if (table.Columns.Length == 0)
            throw InputException.In(table.Name, "the file is empty. A graph without edges still needs the header source,target.");
        var (source, target, weight) = ChooseColumns(table);
        if (ReadPlain(table, source, target, weight) is { } plain)
            return plain;
        var weights = weight < 0 ? null : new NumberColumn(table, weight) { Suffix = IsNetworkX(table) ? '}' : null };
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

    private static GraphFile? ReadPlain(Table table, int source, int target, int weight)
    {
        if (PlainRows.TryRead(table, [source, target], weight < 0 ? [] : [weight]) is not { } rows)
            return null;
        var edges = new EdgeList(rows.Ids[source]!, rows.Ids[target]!, weight < 0 ? null : rows.Numbers[weight], rows.Count);
        foreach (double value in edges.Weights ?? [])
        {
            if (!(value >= 0))
                return null;
        }

        return new GraphFile(table.Name, NumberedEnds.Renumber(edges.Sources, edges.Targets), edges,
            LineMap.From(table.FirstLine));
    }

    /// <summary>NetworkX writes "1 2 {'weight': 0.5}" by default.</summary>
    private static bool IsNetworkX(Table table) => table.Sample is [{ Cells: [_, _, "{'weight':", _] }, ..];

    private static bool BeginsApart(EdgeList edges, IdIndex ids) =>
        edges.Count > 1 && edges.Targets[0] == 1 && ids.TextAt(0) is not null && ids.TextAt(1) is not null
        && !edges.Sources.AsSpan(1, edges.Count - 1).ContainsAny(0, 1)
        && !edges.Targets.AsSpan(1, edges.Count - 1).ContainsAny(0, 1);

    private static int[]? NamedEnds(string[] header, string[][] pairs)
    {
        string[] keys = Array.ConvertAll(header, Heading.Key);
        return Array.Find(pairs, pair => keys.Contains(pair[0]) && keys.Contains(pair[1])) is { } found
            ? [Array.IndexOf(keys, found[0]), Array.IndexOf(keys, found[1])]
            : null;
    }

    private static (int Source, int Target, int Weight) ChooseColumns(Table table)
    {
        string? asked = table.Options.EdgeWeight;
        int weight = asked is null or "none" ? -1 : table.Require(asked);
        if (asked is null && IsNetworkX(table))
            return (0, 1, 3);
        if (asked is null && table.Header is not null)
            weight = WeightNames.Select(table.Find).FirstOrDefault(column => column >= 0, -1);
        var free = Enumerable.Range(0, table.Columns.Length).Where(column =>
            column != weight && !table.IsRowNames(column)).ToList();
        if (free.Count < 2)
        {
            throw InputException.At(table.Name, Math.Min(table.FirstLine, Math.Max(1, table.HeaderLine + 1)),
                $"an edge needs two ids, but {Phrase.Quote(table.Sample.FirstOrDefault()?[0] ?? table.Columns[0])} is not a "
                    + "pair. Separate the ids by a comma, a tab or spaces.");
        }

        int[]? named = table.Header is { } header ? NamedEnds(header, [.. EndNames, .. ShortEndNames]) : null;
        int[] ends = named ?? [free[0], free[1]];
        free.RemoveAll(ends.Contains);
        if (free.RemoveAll(table.IsText) > 0 && table.Header is null && table.Sample.Exists(row => row[2] != "{}"))
            table.Options.Note(
                $"{table.Name}: text after the two ends, such as {Phrase.Quote(table.Sample[0].Cells[^1])}, is left out.");
        if (asked is null && weight < 0 && free.Count > 0)
        {
            if (free.Count > 1 && table.Header is null)
            {
                throw InputException.At(table.Name, table.FirstLine,
                    $"an edge has {table.Columns.Length} cells, and no header says which is the weight. "
                        + "Give --edge-weight with the column's number, or none.");
            }

            weight = table.Header is null || table.Header[free[0]] is "V3" or "2" or "x" ? free[0] : -1;
            table.Options.Note(weight >= 0
                ? $"{table.Name}: column {weight + 1} is read as the edges' weights. "
                    + "If it is something else, give --edge-weight none."
                : $"{table.Name}: all edges have the weight 1. "
                    + $"To use {Phrase.List(free.Select(column => table.Columns[column]))}, give --edge-weight.");
        }

        if (named is null && table.Header is not null && table.Columns.Length > 2)
            table.Options.Note($"{table.Name}: "
                + $"the ends of each edge are read from {Phrase.List(ends.Select(column => table.Columns[column]))}.");
        return (ends[0], ends[1], weight);
    }
}
