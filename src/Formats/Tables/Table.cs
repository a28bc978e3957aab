namespace DistributedGfl.Formats;

/// <summary>A sheet with its header found: named columns, a sample of the rows, and a cursor over all of them.</summary>
internal sealed class Table
{
    /// <summary>The sample is held as strings, so that of a very wide table has fewer rows.</summary>
    private const int SampleRows = 100, SampleCells = 200_000, FewestSampleRows = 6;

    /// <param name="sheet">The cells.</param>
    /// <param name="header">Whether there is a header, if the user said.</param>
    /// <param name="namesColumns">Whether a row holds names that only a header would.</param>
    public Table(Sheet sheet, bool? header, Predicate<SampleRow> namesColumns)
    {
        Sheet = sheet;
        var top = new List<SampleRow>();
        using (var rows = sheet.Text is { } text && sheet.Dialect!.SplitOpening(text, 2 * SampleRows) is { } split
            ? split
            : sheet.Open())
        {
            for (long cells = 0; top.Count < (cells < SampleCells ? SampleRows : FewestSampleRows);)
            {
                if (IsWhollySampled = !rows.Next())
                    break;
                if (sheet.Columns is null && (rows.FilledWidth() == 0 || IsRemark(rows)))
                    continue;
                top.Add(new SampleRow(rows.Line, rows.ToArray()));
                cells += rows.Width;
            }
        }

        var heading = Heading.Find(sheet, top, header, namesColumns);
        Header = heading.Names;
        Columns = new string[heading.Width];
        for (int c = 0; c < Columns.Length; c++)
            Columns[c] = Header?[c] is { Length: > 0 } name ? name : Columns.Length == 1 ? "value" : $"v{c + 1}";
        Sample = top[heading.FirstRow..];
        FirstLine = Sample.Count > 0 ? Sample[0].Line : long.MaxValue;
        HeaderLine = heading.FirstRow > 0 ? top[heading.FirstRow - 1].Line : sheet.Dialect?.SkippedLines ?? 0;
    }

    public Sheet Sheet { get; }

    public string Name => Sheet.Name;

    public ReadOptions Options => Sheet.Options;

    /// <summary>The header's cells, or null if there is none.</summary>
    public string[]? Header { get; }

    /// <summary>
    /// The names of the columns. One without a name is called v1, v2, ... by its place, or "value" if it is alone.
    /// </summary>
    public string[] Columns { get; }

    /// <summary>The first rows of data.</summary>
    public List<SampleRow> Sample { get; }

    /// <summary>Whether the rows ended before the sample was full.</summary>
    public bool IsWhollySampled { get; }

    public MarkProofs Marks => field ??= new MarkProofs(this);

    /// <summary>The line of the first row of data.</summary>
    public long FirstLine { get; }

    /// <summary>The last line that is header or title, or 0.</summary>
    public long HeaderLine { get; }

    /// <summary>Opens a table of values in any format.</summary>
    /// <param name="path">The file, or "-".</param>
    /// <param name="options">What settles an ambiguous file.</param>
    /// <param name="expected">Names of columns that the user gave, which show where the header is.</param>
    public static Table Open(string path, ReadOptions options, params IEnumerable<string> expected) =>
        Of(SheetFormats.Open(InputFile.At(path, options.Cancellation), options), expected);

    public static Table Of(Sheet sheet, params IEnumerable<string> expected)
    {
        // A small number names a column by its place.
        string[] keys =
            ["id", "fips", "geoid", .. expected.Where(name => name.Length > 3 || !Numerals.IsNumber(name)).Select(Heading.Key)];
        var table = new Table(sheet, sheet.Options.Header, row =>
            IsPandasHeader(row) || Array.Exists(row.Cells, cell => cell.Length > 0 && keys.Contains(Heading.Key(cell))));
        if (table is { Header: null, Options.Header: null } && table.BeginsWithColumnNumbers())
        {
            if (table.Columns.Length > 2)
                table = new Table(sheet, true, _ => false);
            else
                sheet.Options.Note($"{sheet.Name}: line {table.FirstLine}, {Phrase.List(table.Sample[0].Cells)}, is read as data. "
                    + "If it is the header that pandas writes, give --header yes.");
        }

        if (sheet is { Columns: null, Options.Header: null } && table.Header is [not "", ..] header
            && Array.Exists(header, name => Numerals.IsNumber(name)))
            sheet.Options.Note($"{sheet.Name}: line {table.HeaderLine}, {Phrase.List(header, 4)}, is read as the header. "
                + "If it is data, give --header no.");
        return table.Sample.Count > 0
            ? table
            : throw InputException.In(sheet.Name, "the table has no rows of data. Check that it is the right file.");
    }

    /// <summary>Whether a row is a comment in the midst of a text file.</summary>
    public bool IsRemark(Rows rows) =>
        Sheet.Dialect is { } dialect && rows.Width > 0 && rows[0] is ['#' or '%' or '`', ..] first
        && (first.Length > 1 ? Dialect.IsRemark(first) : dialect.Separator is ' ' or '\t');

    /// <param name="keepEmpty">Whether an empty row between others is a row of missing values.</param>
    public TableRows Open(bool keepEmpty = false) => new(this, keepEmpty);

    /// <summary>The column with this name, whatever its letter case and spaces, or -1.</summary>
    public int Find(string name)
    {
        string key = Heading.Key(name);
        Predicate<string> same = Columns.Contains(name)
            ? column => column == name
            : column => key != "" && Heading.Key(column) == key;
        int first = Array.FindIndex(Columns, same), last = Array.FindLastIndex(Columns, same);
        return first == last ? first : throw InputException.At(
            Name, Math.Max(HeaderLine, 1),
                $"columns {first + 1} and {last + 1} are both called {Phrase.Quote(name)}. Rename one, or give its number.");
    }

    /// <summary>The column with this name, or else this number, counted from 1.</summary>
    public int Require(string name)
    {
        int column = Find(name);
        if (column < 0 && Numerals.TryParseDigits(name, out long number) && number >= 1 && number <= Columns.Length)
            return (int)number - 1;
        return column >= 0 ? column : throw InputException.In(Name, $"no column is called {Phrase.Quote(name)}. "
            + (Header is null
                ? "The table seems to have no header: give the column's number, or --header yes."
                : $"Choose from {Phrase.List(Columns, 40)}."));
    }

    /// <summary>Whether this is the column of row names that R and pandas add, perhaps saved a second time.</summary>
    public bool IsRowNames(int column)
    {
        if (Header?[column] is "__index_level_0__" or "feature_id")
            return true;
        if (Header is null || Columns.Length == 1 || (column > 0 && !IsRowNames(column - 1)))
            return false;
        if (Header[column] is "" or "...1" || Header[column].StartsWith("Unnamed: 0", StringComparison.Ordinal))
            return column == 0 || Header[column] != "";
        return Header[column] is "X" or "index" or "level_0" or "rownames" or "#" && Counts(column);
    }

    /// <summary>Whether the sample shows a column that counts three or more rows, from 0 or from 1.</summary>
    public bool Counts(int column) => Sample.Count > 2 && Sample[0][column] is "0" or "1"
        && Enumerable.Range(0, Sample.Count).All(row => Sample[row][column] == $"{row + Sample[0][column][0] - '0'}");

    /// <summary>Whether the sample shows text in a column, and no number.</summary>
    public bool IsText(int column) =>
        !Sample.Exists(row => Numerals.IsNumber(row[column])) && Sample.Exists(row => !Numerals.IsMissing(row[column]));

    /// <summary>Whether the sample shows codes with leading zeros in a column.</summary>
    public bool IsPadded(int column) =>
        Sample.Exists(row => row[column] is ['0', _, ..] cell && Numerals.TryParseDigits(cell, out _));

    /// <summary>Whether a column has no name, and nothing in the sample.</summary>
    public bool IsBlank(int column) => Header?[column] is null or "" && Sample.TrueForAll(row => row[column] == "");

    /// <summary>About how many rows there are, erring on the high side; 0 if that cannot be told.</summary>
    public int EstimateRows()
    {
        // The opening holds few rows of a wide table, or not even one, and each row too many would cost much.
        if (Columns.Length > 100)
            return CountRows();
        if (Sheet.Text is not { File.IsCompressed: false } text)
            return 0;
        long characters = 0;
        foreach (string line in text.Opening)
            characters += line.Length + 1;
        return (int)Math.Min(Limits.Rows / 8, (1.02 * text.File.StoredLength * text.Opening.Length / characters) + 16);
    }

    /// <summary>",0,1": the header that pandas gives to columns without names.</summary>
    public static bool IsPandasHeader(SampleRow row) =>
        row.Filled > 1 && row[0] == "" && Enumerable.Range(1, row.Filled - 1).All(column => row[column] == $"{column - 1}");

    /// <summary>"0,1,2" above numbers that all have a point, as pandas writes an array without its index.</summary>
    public bool BeginsWithColumnNumbers() => Sample is [{ Cells: ["0", ..] } top, _, ..]
        && Enumerable.Range(0, Columns.Length).All(column => top[column] == $"{column}")
        && Sample.Skip(1).All(row => Array.TrueForAll(row.Cells, cell => cell is "" || cell.AsSpan().ContainsAny('.', 'e')));

    private int CountRows()
    {
        using var rows = Open(keepEmpty: true);
        int count = 0;
        while (count < Limits.Rows && rows.Next())
            count++;
        Limits.RequireMemory(Name, $"{count:N0} rows of {Columns.Length:N0} numbers", 8.0 * count * Columns.Length);
        return count;
    }
}
