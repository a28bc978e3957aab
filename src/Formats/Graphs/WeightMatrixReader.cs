namespace DistributedGfl.Formats;

/// <summary>Reads a square table of weights, in which 0 or an empty cell is no edge. Rows and columns may have names.</summary>
internal static class WeightMatrixReader
{
    public static Table Open(Sheet sheet)
    {
        var table = new Table(sheet, sheet.Options.GraphHeader, row => row.Filled > 2 && (row[0] == "" || Counts(row.Cells)));

        // Columns may be named by codes, which look like weights, but never repeat.
        return table is { Header: null, Options.GraphHeader: null, Columns.Length: > 3, Sample: [var top, _, ..] }
            && top[0] != "0" && top.Cells.All(cell => Numerals.TryParseDigits(cell, out _))
            && top.Cells.Distinct().Count() == table.Columns.Length && table.Sample.Count != table.Columns.Length
            && table.Sample[1][0] is "0" or "0.0" ? new Table(sheet, true, _ => false) : table;
    }

    /// <summary>
    /// A small edge list is square too, but it has no zero diagonal, no symmetry, and no rows named like its columns.
    /// </summary>
    public static bool Recognises(Table table)
    {
        int first = HasRowNames(table) ? 1 : 0, size = table.Columns.Length - first, seen = table.Sample.Count;
        if (size < 2 || (seen < size && table.IsWhollySampled))
            return false;
        var places = Enumerable.Range(0, Math.Min(size, seen));
        if (first == 1 && table.Header is { } header && seen <= size
            && header.Skip(1).Select(AsInR).Intersect(table.Sample.Select(row => AsInR(row[0]))).Count() == seen)
            return true;
        if (seen > size || Enumerable.Range(first, size).Any(table.IsText))
            return false;
        bool hollow = places.All(i => Cell(i, i) == 0), symmetric = places.All(i => places.All(j => Cell(i, j) == Cell(j, i)));
        return size == 2 ? hollow && symmetric && (first == 1 || Cell(0, 1) != 1) : hollow || (symmetric && size > 3);

        double Cell(int row, int column) =>
            Numerals.TryParse(table.Sample[row][first + column], '.', out double value)
                || Numerals.TryParse(table.Sample[row][first + column], ',', out value) ? value : 0;
    }

    public static GraphFile Read(Table table)
    {
        int first = HasRowNames(table) ? 1 : 0, size = table.Columns.Length - first, row = 0;
        NumberColumn[] columns = [.. Enumerable.Range(first, size).Select(column => new NumberColumn(table, column))];
        var edges = new EdgeBuffer(table.Name, table.Options);
        var rowNames = new IdIndex();
        using var rows = table.Open(keepEmpty: table.Sample.Count < size);
        for (; rows.Next(); row++)
        {
            if (row == size)
                throw rows.Fault($"a matrix of {size} columns has {size} rows, and this is one more. "
                    + "If it is an edge list, give --graph-format edges.");
            if (first == 1 && rowNames.Add(IdIndex.Checked(rows[0], table.Name, rows.Line)) != row)
                throw rows.Fault($"a second row is called {Phrase.Quote(rows[0])}. Give each its own name.");
            for (int column = 0; column < size; column++)
            {
                if (columns[column].Read(rows) is not (0 or double.NaN) and var weight)
                    edges.Add(row, column, weight, rows.Line);
            }
        }

        if (row < size || size == 0)
            throw InputException.In(table.Name, $"the matrix has {size} columns and {row} rows. A graph needs a square one.");
        string[]? header = table.Header?[first..];
        if (first == 1 && header is not null && (Places(header, rowNames, name => name) ?? Places(header, rowNames, AsInR)) is { } places)
        {
            for (int e = 0, count = edges.Count; e < count; e++)
                edges.Edges.Targets[e] = places[edges.Edges.Targets[e]];
        }

        foreach (string name in first == 0 && header is not null && !Counts(header) ? header : [])
            rowNames.Add(IdIndex.Checked(name, table.Name, table.HeaderLine));
        bool named = rowNames.Count == size && rowNames.RangeStart is not (0 or 1);
        return named
            ? edges.ToFile(rowNames) with { ListsBothWays = true }
            : edges.ToFile(IdIndex.Range(1, size)) with { Naming = VertexNaming.Places, ListsBothWays = true };
    }

    /// <summary>The row that each column is named after, or null unless they pair off.</summary>
    private static int[]? Places(string[] header, IdIndex rowNames, Converter<string, string> spell)
    {
        var spelled = new IdIndex();
        foreach (string name in rowNames.All())
            spelled.Add(spell(name));
        int[] places = Array.ConvertAll(header, name => spelled.Find(spell(name)));
        return places.Contains(-1) || places.Distinct().Count() < places.Length ? null : places;
    }

    /// <summary>A data frame calls the columns "New York" and "01001" New.York and X01001, and leaves its rows as they are.</summary>
    private static string AsInR(string name) =>
        (name is [>= '0' and <= '9', ..] ? "X" : "") + string.Concat(name.Select(c => char.IsLetterOrDigit(c) || c == '_' ? c : '.'));

    private static bool HasRowNames(Table table) =>
        table.Columns.Length > 0 && (table.IsRowNames(0) || table.IsText(0)
            || (table.Header is { Length: > 2 } header && table.Sample.Count > 1 && table.Sample[0][0] == header[1]
                && table.Sample[1][0] == header[2]));

    /// <summary>Whether names only count the columns: 0, 1, 2, 3 or V1, V2, V3.</summary>
    private static bool Counts(string[] names)
    {
        string prefix = names[0].TrimEnd('0', '1');
        int start = names[0].EndsWith('1') ? 1 : 0;
        return (prefix is "V" or "X" || (prefix == "" && names.Length > 3))
            && Enumerable.Range(0, names.Length).All(i => names[i] == $"{prefix}{start + i}");
    }
}
