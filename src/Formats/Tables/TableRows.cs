namespace DistributedGfl.Formats;

/// <summary>A cursor over the rows of data of a table, each checked against the header.</summary>
internal sealed class TableRows(Table table, bool keepEmpty) : IDisposable
{
    private readonly Rows _rows = table.Sheet.Open();
    private readonly int _width = table.Columns.Length;
    private readonly bool _typed = table.Sheet.Columns is not null;
    private int _emptyOwed, _skipped;
    private long _lastLine;
    private bool _rowHeld;

    public long Line => _rows.Line - _emptyOwed;

    /// <summary>The empty rows so far that stand above a row of data and could be rows of missing values.</summary>
    public int EmptyRows { get; private set; }

    public ReadOnlySpan<char> this[int column] => _emptyOwed > 0 || column >= _rows.Width ? default : _rows[column];

    public bool Next()
    {
        if (_rowHeld)
        {
            _rowHeld = --_emptyOwed > 0;
            return true;
        }

        int empty = 0;
        bool gap = false;
        while (_rows.Next())
        {
            if (_rows.Line <= table.HeaderLine)
                continue;
            if (!_typed && !IsOrdinary())
            {
                bool blank = _rows.FilledWidth() == 0;
                gap |= blank;
                empty += blank && (_width == 1 || _rows.Width > 1) ? 1 : 0;
                if (blank || IsSkipped(gap))
                    continue;
            }

            EmptyRows += empty;
            _emptyOwed = keepEmpty ? empty : 0;
            _rowHeld = _emptyOwed > 0;
            return true;
        }

        if (_skipped > 0)
            table.Options.Note(
                $"{table.Name}: skipped {Phrase.Count(_skipped, "line")} of comments, footnotes or repeated headers.");
        return false;
    }

    public InputException Fault(string fault) => InputException.At(table.Name, Line, fault);

    public void Dispose() => _rows.Dispose();

    private static bool IsTotalLabel(ReadOnlySpan<char> cell) =>
        cell.Length is >= 3 and <= 12 && (cell[0] | 0x20) is 't' or 's' or 'g'
        && Heading.Key(cell.ToString()) is "total" or "totals" or "grandtotal" or "sum" or "summe" or "gesamt";

    private bool IsOrdinary() =>
        _rows.Width == _width && _rows[0] is [not ('#' or '%' or '`'), ..] first && !_rows[_width - 1].IsEmpty
            && !IsTotalLabel(first)
        && !(table.Header is { } header && first.SequenceEqual(header[0]));

    /// <summary>Tells comments, footnotes and repeated headers from data, and refuses a row of the wrong width.</summary>
    private bool IsSkipped(bool afterGap)
    {
        int filled = _rows.FilledWidth();
        bool misfit = filled > _width || (_rows.Width < _width && table.Sheet.Text is not null);
        if (IsTotal())
        {
            table.Options.Note($"{table.Name}, line {Line}: skipped {Quoted()} as a row of totals.");
            return true;
        }

        if (IsFootnote(_rows, afterGap) || table.IsRemark(_rows) || (misfit && _rows[0] is ['#' or '%', ..])
            || (table.Header is { } header && filled > 1 && _rows.ToArray().AsSpan().StartsWith(header)))
        {
            _skipped++;
            return true;
        }

        if (!misfit)
            return false;
        string remedy = filled > _width
            ? "Put quotes around a cell that holds the separator; with decimal commas, separate cells by semicolons."
            : "Complete the row, leaving a missing value as an empty cell, or remove it.";
        throw Fault($"{Quoted()} has {Phrase.Count(_rows.Width, "cell")}, "
            + $"but the table has {Phrase.Count(_width, "column")}. {remedy}");
    }

    private string Quoted() => Phrase.Quote(string.Join(table.Sheet.Dialect?.Separator ?? ',', _rows.ToArray()));

    private bool IsFootnote(Rows rows, bool afterGap) =>
        _width > 1 && afterGap && rows.FilledWidth() == 1 && rows[0].Contains(' ');

    /// <summary>The last row of data, if it has the word "total" and otherwise only numbers.</summary>
    private bool IsTotal()
    {
        string[] cells = _rows.ToArray(), words = Array.FindAll(cells, cell => cell != "" && !Numerals.IsNumber(cell));
        if (words is not [var label] || !IsTotalLabel(label) || Line == table.FirstLine
            || !Array.Exists(cells, cell => Numerals.IsNumber(cell)))
            return false;
        if (_lastLine == 0)
        {
            using var ahead = table.Sheet.Open();
            for (bool gap = false; ahead.Next(); gap |= ahead.FilledWidth() == 0)
                _lastLine = ahead.FilledWidth() == 0 || IsFootnote(ahead, gap) || table.IsRemark(ahead) ? _lastLine : ahead.Line;
        }

        return Line == _lastLine;
    }
}
