namespace DistributedGfl.Formats;

/// <summary>A row at the top of a sheet.</summary>
internal sealed record SampleRow(long Line, string[] Cells)
{
    public int Filled { get; } = Array.FindLastIndex(Cells, cell => cell.Length > 0) + 1;

    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}

/// <summary>Where the data of a sheet begins, below any title, and what its columns are called.</summary>
/// <param name="Names">The header's cells, or null if there is no header.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="FirstRow">The place in the sample of the first row of data.</param>
internal sealed record Heading(string[]? Names, int Width, int FirstRow)
{
    private const int DeepestHeader = 30;

    /// <param name="sheet">The sheet.</param>
    /// <param name="rows">Its first rows, without the empty ones.</param>
    /// <param name="header">Whether there is a header, if the user said.</param>
    /// <param name="namesColumns">Whether a row holds names that only a header would.</param>
    public static Heading Find(Sheet sheet, List<SampleRow> rows, bool? header, Predicate<SampleRow> namesColumns)
    {
        if (sheet.Columns is { } given)
            return new Heading(given, given.Length, 0);
        if (rows.Count == 0)
            return new Heading(null, 0, 0);
        int width = CommonWidth(rows), top = 0;
        while (top < Math.Min(rows.Count - 1, DeepestHeader) && IsTitle(rows, top, width, namesColumns))
            top++;
        int at = header == false ? -1 : FindHeader(sheet, rows, top, width, namesColumns);
        at = at < 0 && header == true ? top : at;
        int titles = at < 0 ? top : at;
        if (titles > 0)
            sheet.Options.Note(
                $"{sheet.Name}: skipped {Phrase.Count(titles, "line")} above the table, from {Phrase.Quote(rows[0][0])}.");
        if (at < 0)
            return new Heading(header == false ? null : CommentedNames(sheet, width), width, top);

        // R's write.table leaves the column of row names out of the header.
        string[] names = rows[at].Cells[..rows[at].Filled];
        if (rows[at].Cells.Length == width - 1 && HasRowNames(sheet, rows, at + 1, width))
            names = ["", .. names];
        width = Math.Max(names.Length, Math.Min(width, rows[at].Cells.Length));
        names = [.. names, .. Enumerable.Repeat("", width - names.Length)];
        return new Heading(names, width, at + 1 + JoinLabels(sheet, rows, at + 1, names));
    }

    /// <summary>A name without its letter case, spaces and punctuation.</summary>
    public static string Key(string name)
    {
        var key = new System.Text.StringBuilder();
        foreach (char c in name)
        {
            if (char.IsLetterOrDigit(c))
                key.Append(char.ToLowerInvariant(c));
        }

        return key.ToString();
    }

    private static bool IsText(string cell) => !Numerals.IsMissing(cell) && !Numerals.IsNumber(cell) && !Numerals.IsFailed(cell);

    /// <summary>
    /// Counts the further rows of a header: units, the labels of a census table, or the levels that pandas writes. They
    /// complete the names that would otherwise be empty or repeated.
    /// </summary>
    private static int JoinLabels(Sheet sheet, List<SampleRow> rows, int at, string[] names)
    {
        if (at + 1 >= rows.Count || (names[0], rows[at][0]) is not ((_, "") or ("GEO_ID", "Geography" or "id"))
            || Array.Exists(rows[at].Cells, cell => Numerals.IsNumber(cell)))
        {
            return 0;
        }

        var labels = rows[at];
        if (Key(names[0]) != "id" && !Enumerable.Range(1, names.Length - 1).Any(column =>
            IsText(labels[column]) && rows.Exists(row => row.Line > labels.Line && Numerals.IsNumber(row[column]))))
        {
            return 0;
        }

        sheet.Options.Note($"{sheet.Name}, line {labels.Line}: skipped {Phrase.List(labels.Cells, 4)} as a row of units or labels.");
        if (names.Distinct().Count() < names.Length)
        {
            for (int column = 1; column < names.Length; column++)
                names[column] = $"{names[column]} {labels[column]}".Trim();
        }

        if (names[0] != "" || rows[at + 1] is not { Filled: 1 } index || !IsText(index[0]))
            return 1;
        names[0] = index[0];
        return 2;
    }

    /// <summary>The widest filled row among those that have the commonest number of cells.</summary>
    private static int CommonWidth(List<SampleRow> rows)
    {
        int[] widths = new int[rows.Count];
        for (int i = 0; i < widths.Length; i++)
            widths[i] = rows[i].Cells.Length;
        int common = 0, most = 0, filled = 0;
        foreach (int width in widths)
        {
            int count = widths.AsSpan().Count(width);
            if (count > most || (count == most && common == 1))
                (common, most) = (width, count);
        }

        foreach (var row in rows)
            filled = row.Cells.Length == common ? Math.Max(filled, row.Filled) : filled;
        return filled;
    }

    private static bool IsTitle(List<SampleRow> rows, int at, int width, Predicate<SampleRow> namesColumns)
    {
        var row = rows[at];
        if (row[0] is ['#' or '%', ..] && row.Filled != width)
            return true;

        // "Last updated,2024-01-01" stands apart, and is far narrower than the table.
        if (row.Filled > 1 && row.Cells.Length < width && row.Filled < width - 1)
            return rows[at + 1].Line > row.Line + 1 && Array.TrueForAll(row.Cells, cell => !Numerals.IsNumber(cell));
        if (width < 2 || row.Filled > 1 || !IsText(row[0]))
            return false;

        // A lone cell may also be a first row whose values are missing, or R's header above one column and its row names.
        var next = rows[at + 1];
        return next.Line > row.Line + 1 || namesColumns(next) || Array.TrueForAll(next.Cells, cell => !Numerals.IsNumber(cell))
            || (row.Cells.Length == 1 && (width > 2 || row[0].Contains(' ')));
    }

    /// <summary>The first row with known names; else the last row that has text above a column of numbers.</summary>
    private static int FindHeader(Sheet sheet, List<SampleRow> rows, int top, int width, Predicate<SampleRow> namesColumns)
    {
        int found = -1;
        for (int at = top; at < Math.Min(rows.Count, DeepestHeader); at++)
        {
            var row = rows[at];
            if (row.Filled >= width - 1 && namesColumns(row))
                return at;
            bool hasNumber = Array.Exists(row.Cells, cell => Numerals.IsNumber(cell));

            // A later candidate counts only below an empty line, a narrower row or prose: otherwise it is a faulty row of data.
            bool eligible = found < 0 ? at == top || !hasNumber
                : !hasNumber && row.Filled >= width
                    && (row.Line > rows[at - 1].Line + 1 || rows[at - 1].Filled != width || (IsProse(at - 1) && !IsProse(at)));
            if (eligible && (StandsAboveNumbers(rows, at, width) || NamesYears(rows, at)))
                found = at;
            else if (hasNumber || found >= 0)
                break;
        }

        return found;

        bool IsProse(int at) =>
            sheet.Text?.Opening.ElementAtOrDefault((int)rows[at].Line - 1)?.Contains(sheet.Dialect!.Separator + " ") == true;
    }

    /// <summary>"state,code,2019,2020" above rows that are not years.</summary>
    private static bool NamesYears(List<SampleRow> rows, int at)
    {
        return IsText(rows[at][0]) && rows.Count > at + 1 && Years(rows[at]) is > 0 and var years
            && !rows.Skip(at + 1).Any(row => Years(row) > 0)
            && (years > 1 || rows.Skip(at + 1).Any(row => row[rows[at].Filled - 1].AsSpan().ContainsAny('.', ',')));

        static int Years(SampleRow row) => row.Cells.Take(row.Filled).Skip(1).SkipWhile(IsText).ToList() is var cells
            && cells.TrueForAll(cell => cell is ['1', '8' or '9', _, _] or ['2', '0', _, _] && int.TryParse(cell, out _))
            ? cells.Count
            : 0;
    }

    private static bool StandsAboveNumbers(List<SampleRow> rows, int at, int width)
    {
        int shift = rows[at].Cells.Length == width - 1 ? 1 : 0;
        for (int column = 0; column < rows[at].Filled; column++)
        {
            if (!IsText(rows[at][column]))
                continue;
            int numbers = 0, texts = 0;
            for (int below = at + 1; below < Math.Min(rows.Count, at + 40); below++)
            {
                numbers += Numerals.IsNumber(rows[below][column + shift]) ? 1 : 0;
                texts += IsText(rows[below][column + shift]) ? 1 : 0;
            }

            if (numbers >= texts
                && (numbers > 0 || (at + 1 < rows.Count && !Array.Exists(rows[at].Cells, cell => Numerals.IsNumber(cell)))))
                return true;
        }

        return false;
    }

    /// <summary>
    /// R quotes its row names or counts them from 1. Decimal commas among commas also give rows one cell too many.
    /// </summary>
    private static bool HasRowNames(Sheet sheet, List<SampleRow> rows, int first, int width)
    {
        var data = rows[first..];
        if (!data.TrueForAll(row => row.Cells.Length == width))
            return false;
        return sheet.Dialect?.Separator != ',' || !data.TrueForAll(row => Numerals.TryParseDigits(row[width - 1], out _))
            || (sheet.Text!.Opening.ElementAtOrDefault((int)data[0].Line - 1) is ['"', ..] && width > 1);
    }

    /// <summary>NumPy and SNAP put the header in the last comment.</summary>
    private static string[]? CommentedNames(Sheet sheet, int width)
    {
        if (sheet.Dialect is not { SkippedLines: > 0 } dialect
            || sheet.Text!.Opening[dialect.SkippedLines - 1] is not ['#', .. var comment])
            return null;
        string[] names = comment.Split(dialect.Separator, StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);
        return names.Length == width && Array.TrueForAll(names, name => IsText(name) && !name.Contains(':')) ? names : null;
    }
}
