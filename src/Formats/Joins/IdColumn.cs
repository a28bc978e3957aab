namespace DistributedGfl.Formats;

/// <summary>Finds the column of a table that holds the ids.</summary>
internal static class IdColumn
{
    /// <summary>The column, or -1 if the rows must be numbered.</summary>
    /// <param name="table">The table.</param>
    /// <param name="graph">The graph file, if there is one.</param>
    /// <param name="free">The columns that no option names, less one that is needed for values.</param>
    public static int Find(Table table, GraphFile? graph, List<int> free)
    {
        if (table.Header is not null && graph?.IdColumn is { } declared && table.Find("id") < 0
            && table.Find(declared) is >= 0 and var named)
            return named;
        if (table.Header is not null && table.Find("id") is >= 0 and var id && free.Contains(id))
            return id;
        if (graph is { Ids.Count: > 0 } && Holding(table, graph, free) is >= 0 and var holding)
            return holding;
        if (graph is not null && graph.Naming == VertexNaming.Ids)
            return -1;

        // With no ids to match, a first column of distinct names or zero-padded codes labels the rows.
        int first = free.FirstOrDefault(column => !table.IsRowNames(column) || table.IsText(column), -1);
        return first is 0 or 1 && (table.IsText(first) || table.IsPadded(first))
            && Read(table, [first], out int rows)[0]?.Count == rows ? first : -1;
    }

    public static bool IsNamedLikeAnId(string name) => Heading.Key(name).EndsWith("id", StringComparison.Ordinal);

    /// <summary>Whether a column's sample is free of fractions, and not all empty.</summary>
    public static bool MayHoldIds(Table table, int column) => table.Sample.Exists(row => row[column] != "")
        && !table.Sample.Exists(row =>
            Numerals.TryParsePlain(row[column].Replace(',', '.'), out double value) && !double.IsInteger(value));

    /// <summary>The distinct cells of some columns; null for one with a cell that cannot be an id.</summary>
    public static IdIndex?[] Read(Table table, List<int> columns, out int rowCount)
    {
        IdIndex?[] ids = [.. columns.Select(_ => new IdIndex())];
        using var rows = table.Open();
        for (rowCount = 0; rows.Next(); rowCount++)
        {
            for (int c = 0; c < ids.Length; c++)
            {
                var cell = rows[columns[c]];
                ids[c] = cell.Length is 0 or > Limits.IdLength ? null : ids[c];
                ids[c]?.Add(cell);
            }
        }

        return ids;
    }

    private static int Holding(Table table, GraphFile graph, List<int> free)
    {
        var plausible = free.FindAll(column =>
            MayHoldIds(table, column) || table.Sample.TrueForAll(row => graph.Ids.Find(row[column]) >= 0));
        if (plausible.Count == 0)
            return -1;
        var ids = Read(table, plausible, out int rowCount);
        var matches = Array.ConvertAll(ids, column => column is null ? null : IdMatch.Of(graph.Ids, column));
        int most = matches.Max(match => match?.Matched ?? 0);

        // Counts can pass for numeric ids by chance, but they do not cover the graph, and they repeat.
        var best = Enumerable.Range(0, plausible.Count).Where(c => most > 0 && matches[c]?.Matched == most
            && (most == graph.Ids.Count || table.IsText(plausible[c])
                || (2 * most > graph.Ids.Count && (ids[c]!.Count == rowCount || most >= 0.9 * graph.Ids.Count)))).ToList();
        if (best.Exists(c => !table.IsRowNames(plausible[c])))
            best.RemoveAll(c => table.IsRowNames(plausible[c]));
        if (best.Count == 0)
            return -1;
        if (best.Exists(c => !matches[c]!.VertexOf.AsSpan().SequenceEqual(matches[best[0]]!.VertexOf)))
        {
            string names = Phrase.List(best.Select(c => table.Columns[plausible[c]]));
            best.RemoveAll(c => !IsNamedLikeAnId(table.Columns[plausible[c]]));
            if (best.Count != 1)
                throw InputException.In(table.Name,
                    $"the columns {names} all hold the ids of {graph.Name}, in different orders. Choose one with --id.");
        }

        table.Options.Note($"{table.Name}: the ids are read from column {Phrase.Quote(table.Columns[plausible[best[0]]])}, "
            + $"which matches {graph.Name}. --id chooses another.");
        return plausible[best[0]];
    }
}
