namespace DistributedGfl.Formats;

/// <summary>Reads the numbers of one column, with the decimal mark that the file proves.</summary>
internal sealed class NumberColumn(Table table, int column)
{
    private char? _mark = table.Options.DecimalMark is { } given && table.Sheet.Text is not null ? given : null;
    private bool _sawPercent;

    /// <summary>The cell of the current row, or NaN if it is missing.</summary>
    public double Read(TableRows rows)
    {
        var cell = rows[column];
        double value = _mark == '.' && Numerals.TryParsePlain(cell, out double plain) ? plain : ReadSlowly(rows, cell);
        return Math.Abs(value) > DataLimits.Largest ? throw TooLarge(rows) : value;
    }

    private InputException TooLarge(TableRows rows) => rows.Fault(
        $"{Phrase.Quote(rows[column])} is beyond the limit of 1e100. "
            + "If it stands for a missing value, write NA; otherwise use a larger unit.");

    private double ReadSlowly(TableRows rows, ReadOnlySpan<char> cell)
    {
        if (Numerals.TryParseDigits(cell, out long whole))
            return whole;
        if (_mark is null && cell.ContainsAny('.', ',') && Numerals.IsNumber(cell))
            _mark = FindMark(rows, cell.ToString());
        if (Numerals.TryParse(cell, _mark ?? '.', out double value))
        {
            if (cell[^1] == '%' && !_sawPercent)
                table.Options.Note(
                    $"{table.Name}: percentages in {Phrase.Quote(table.Columns[column])} are read as fractions, 5% as 0.05.");
            _sawPercent |= cell[^1] == '%';
            return value;
        }

        if (Numerals.IsMissing(cell))
            return double.NaN;
        string place = $"{Phrase.Quote(cell)} in column {Phrase.Quote(table.Columns[column])}";
        throw rows.Fault(Numerals.IsNumber(cell)
            ? $"{place} does not fit the decimal {(_mark == '.' ? "point" : "comma")} that the column is read with. "
                + "Use one mark throughout, or give --decimal."
            : $"{place} is not a finite number. Correct it, leave it empty if it is missing, or choose other columns.");
    }

    /// <summary>The first proof in this column decides; then one in another column; then the habit of the format.</summary>
    private char FindMark(TableRows at, string cell)
    {
        if (table.Sheet.Text is null && !cell.Contains(','))
            return '.';
        if ((Numerals.MarkShownBy(cell) ?? table.Marks.Of(column)) is { } shown)
            return shown;
        char? elsewhere = table.Marks.Any;
        bool semicolons = table.Sheet.Dialect?.Separator == ';';
        if (elsewhere is null && semicolons && cell.Contains(','))
            table.Options.Note($"{table.Name}: {Phrase.Quote(cell)} is read with a decimal comma. "
                + "If commas group thousands, give --decimal point.");
        return elsewhere ?? (semicolons == cell.Contains(',') ? (semicolons ? ',' : '.') : throw at.Fault(
            $"in {Phrase.Quote(cell)} the mark may set off decimals or thousands, and nothing in the file shows which. "
                + "Give --decimal point or --decimal comma."));
    }
}
