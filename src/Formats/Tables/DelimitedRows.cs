using nietras.SeparatedValues;

namespace DistributedGfl.Formats;

/// <summary>The rows of a CSV file, as Sep splits them.</summary>
internal sealed class DelimitedRows : Rows
{
    private readonly TextFile _file;
    private readonly Dialect _dialect;
    private readonly SepReader _reader;
    private long _nextLine;

    public DelimitedRows(TextFile file, Dialect dialect)
    {
        (_file, _dialect, _nextLine) = (file, dialect, dialect.SkippedLines + 1);
        var text = file.Open();
        for (int line = 0; line < dialect.SkippedLines; line++)
            text.ReadLine();
        var options = new SepReaderOptions(new Sep(dialect.Separator))
        {
            HasHeader = false,
            DisableColCountCheck = true,
            DisableQuotesParsing = !dialect.Quotes,
        };
        try
        {
            _reader = options.From(text);
        }
        catch (NotSupportedException e)
        {
            text.Dispose();
            throw TooLong(e);
        }
    }

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            var cell = _reader.Current[column].Span;
            return cell.IsEmpty || (cell[0] is > '"' and < '\u007f' and not '=' && cell[^1] is > '"' and < '\u007f')
                ? cell
                : Clean(cell);
        }
    }

    public override bool Next()
    {
        if ((_nextLine & 0xfff) == 0)
            _file.Options.Cancellation.ThrowIfCancellationRequested();
        try
        {
            if (!_reader.MoveNext())
                return false;
        }
        catch (NotSupportedException e)
        {
            throw TooLong(e);
        }

        var row = _reader.Current;
        (Line, Width) = (_nextLine++, row.ColCount);
        if (_dialect.Quotes && row.Span.Contains('"'))
            CheckQuotes(row);
        return true;
    }

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    private static ReadOnlySpan<char> Trim(ReadOnlySpan<char> cell) => cell.Trim().Trim("\ufeff\u200b\u001a\0").Trim();

    private static ReadOnlySpan<char> Clean(ReadOnlySpan<char> cell)
    {
        cell = Trim(cell);
        if (cell is ['"', .. var inner, '"'])
            cell = Trim(inner.Contains('"') ? inner.ToString().Replace("\"\"", "\"") : inner);

        // ="007" is how exports keep a spreadsheet from dropping zeros.
        return cell is ['=', '"', .. var kept, '"'] ? kept : cell;
    }

    /// <summary>A quote that is never closed, or that opens inside a cell, would swallow the cells after it.</summary>
    private void CheckQuotes(SepReader.Row row)
    {
        for (int column = 0; column < Width; column++)
        {
            var cell = row[column].Span;
            _nextLine += cell.Count('\n') + cell.Count('\r') - cell.Count("\r\n");
            if (!cell.ContainsAny(_dialect.Separator, '\n', '\r'))
                continue;
            if (Trim(cell) is not ['"', .. var inner, '"'] || inner.Count('"') != 2 * inner.Count("\"\""))
            {
                throw InputException.At(_file.Name, Line,
                    $"the quotes in {Phrase.Quote(cell)} do not pair up. "
                        + "Put the whole cell in quotes, and double any quote inside it.");
            }
        }
    }

    private InputException TooLong(Exception cause) => new(
        $"{_file.Name}, line {_nextLine}: the row is longer than the limit of {Phrase.Count(Limits.LineLength, "character")}. "
            + "Look for a quote that is never closed.",
        cause);
}
