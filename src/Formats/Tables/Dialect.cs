namespace DistributedGfl.Formats;

/// <summary>How a text file separates its cells, as its first lines show.</summary>
/// <param name="Separator">A space stands for any run of blanks, and <see cref="None"/> for one cell to a line.</param>
/// <param name="Quotes">Whether quotes enclose cells, rather than being part of their text.</param>
/// <param name="SkippedLines">The comments and the "sep=" line at the top.</param>
internal sealed record Dialect(char Separator, bool Quotes, int SkippedLines)
{
    public const char None = '\n';

    public static Dialect Of(TextFile file, bool mayBeOneColumn)
    {
        string[] opening = file.Opening;
        if (opening[0].Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', (',' or ';' or '\t' or '|') and var declared])
            return new Dialect(declared, true, 1);
        int skipped = 0;
        while (skipped < opening.Length - 1 && (IsRemark(opening[skipped]) || string.IsNullOrWhiteSpace(opening[skipped])))
            skipped++;
        var lines = new List<string>();
        for (int i = skipped; i < opening.Length && lines.Count < 100; i++)
        {
            if (!string.IsNullOrWhiteSpace(opening[i]) && !IsRemark(opening[i]))
                lines.Add(opening[i].Trim(' '));
        }

        char best = None;
        double bestShare = 0;
        foreach (char separator in "\t;|, ")
        {
            // Blanks also occur inside cells, so they separate only where nothing else does.
            double share = Regularity(lines, separator);
            if (share > bestShare && (separator != ' ' || bestShare < 0.5 || (best == '\t' && share == 1)))
                (best, bestShare) = (separator, share);
        }

        if (mayBeOneColumn && best == ',' && IsOneColumnWithCommas(lines, file.Options))
            best = None;
        bool inchMarks = lines.Exists(line => line.Contains('"')) && !lines.Exists(line => OpensQuote(line, best));
        return new Dialect(best, !inchMarks, skipped);
    }

    /// <summary>Whether a line is a comment whatever else the file holds. "#tag" may be an id.</summary>
    public static bool IsRemark(ReadOnlySpan<char> line) =>
        line is ['#' or '%', ' ' or '\t' or '#' or '%', ..] or ['#' or '%'] or ['`', '`', '`', ..];

    public Rows Open(TextFile file) => Separator is ' ' or None ? OpenWords(file) : new DelimitedRows(file, this);

    /// <summary>
    /// The first rows, if a plain split gives them. A small plain file then never waits for the CSV library to start.
    /// </summary>
    public Rows? SplitOpening(TextFile file, int lines)
    {
        if (Separator is ' ' or None || SkippedLines > 0 || file.Opening.Length < lines)
            return null;
        var rows = new List<string?[]>();
        foreach (string line in file.Opening.AsSpan(0, lines))
        {
            if (line is "" or ['#' or '%' or '`', ..] || line[0] == Separator || line.Contains('"')
                || !System.Text.Ascii.IsValid(line))
                return null;
            rows.Add(line.Split(Separator));
        }

        return new HeldRows(rows);
    }

    private static bool OpensQuote(string line, char separator) =>
        Array.Exists(line.Split(separator), cell => cell.AsSpan().TrimStart(" =") is ['"', ..]);

    /// <summary>The share of lines that have the commonest number of cells, or 0 if most lines have one cell.</summary>
    private static double Regularity(List<string> lines, char separator)
    {
        int[] widths = new int[lines.Count];
        for (int i = 0; i < widths.Length; i++)
            widths[i] = CountCells(lines[i], separator);
        int most = 0, single = widths.AsSpan().Count(1);
        foreach (int width in widths)
            most = width > 1 ? Math.Max(most, widths.AsSpan().Count(width)) : most;
        return most == 0 || (2 * single > widths.Length && (separator == ' ' || most < 2)) ? 0 : (double)most / widths.Length;
    }

    private static int CountCells(string line, char separator)
    {
        int cells = 1;
        bool quoted = false, paired = line.AsSpan().Count('"') % 2 == 0;
        for (int i = 0; i < line.Length; i++)
        {
            quoted ^= paired && line[i] == '"';
            bool separates = separator == ' '
                ? i > 0 && line[i] is ' ' or '\t' && line[i - 1] is not (' ' or '\t')
                : line[i] == separator;
            cells += separates && !quoted ? 1 : 0;
        }

        return cells;
    }

    /// <summary>
    /// "rate", "0,5", "4": a spreadsheet with decimal commas saves a single column with no semicolon to show it.
    /// </summary>
    private static bool IsOneColumnWithCommas(List<string> lines, ReadOptions options)
    {
        bool named = !lines[0].Contains(',') && !Numerals.IsNumber(lines[0]);
        return (named || options.DecimalMark == ',')
            && lines.Skip(named ? 1 : 0).All(line => Numerals.TryParse(line, ',', out _) || Numerals.IsMissing(line));
    }

    private WordRows OpenWords(TextFile file)
    {
        var rows = new WordRows(file, wholeLines: Separator == None);
        for (int line = 0; line < SkippedLines; line++)
            rows.Next();
        return rows;
    }
}
