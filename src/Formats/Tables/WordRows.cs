namespace DistributedGfl.Formats;

/// <summary>Lines of words between runs of spaces and tabs. A word in double quotes may hold spaces.</summary>
internal sealed class WordRows(TextFile file, bool wholeLines = false) : Rows
{
    private readonly StreamReader _reader = file.Open();
    private char[] _buffer = new char[1 << 15];
    private int[] _bounds = new int[32];
    private int _next, _end;

    public override ReadOnlySpan<char> this[int column] => _buffer.AsSpan(_bounds[2 * column].._bounds[(2 * column) + 1]);

    public override bool Next()
    {
        if ((++Line & 0xfff) == 0)
            file.Options.Cancellation.ThrowIfCancellationRequested();
        int length;

        // A final \r may be half of \r\n, so a line is complete only once the character after its end is known.
        while ((length = _buffer.AsSpan(_next.._end).IndexOfAny('\r', '\n')) < 0 || _next + length == _end - 1)
        {
            if (!Fill())
                break;
        }

        if (_next == _end)
            return false;
        int stop = length < 0 ? _end : _next + length;
        Split(_next, stop);
        _next = Math.Min(_end, stop + (_buffer.AsSpan(stop.._end).StartsWith("\r\n") ? 2 : 1));
        return true;
    }

    /// <summary>Moves to the next line that has a word and does not begin with one of these characters.</summary>
    public bool NextFilled(string commentMarks = "")
    {
        while (Next())
        {
            if (Width > 0 && !IsComment(commentMarks))
                return true;
        }

        return false;
    }

    public bool IsComment(string marks) => Width > 0 && !this[0].IsEmpty && marks.Contains(this[0][0]);

    public InputException Fault(string fault) => InputException.At(file.Name, Line, fault);

    /// <summary>The current line, quoted for a message.</summary>
    public string Quoted() => Phrase.Quote(Width == 0 ? "" : _buffer.AsSpan(_bounds[0].._bounds[(2 * Width) - 1]));

    /// <summary>Reads a whole number within bounds.</summary>
    public int Whole(int column, string what, long least, long most)
    {
        if (column >= Width)
            throw Fault($"{Quoted()} ends before {what}. Complete the line.");
        if (!Numerals.TryParseDigits(this[column], out long value) || value < least || value > most)
            throw Fault($"{what} is {Phrase.Quote(this[column])}. It must be a whole number from {least} to {most}.");
        return (int)value;
    }

    public double Number(int column, string what)
    {
        if (column >= Width)
            throw Fault($"{Quoted()} ends before {what}. Complete the line.");
        return Numerals.TryParsePlain(this[column], out double value)
            ? value
            : throw Fault($"{what} is {Phrase.Quote(this[column])}. It must be a finite number, such as 0.5.");
    }

    public override void Dispose()
    {
        _reader.Dispose();
        base.Dispose();
    }

    private static bool IsSpace(char c) => c <= ' ' || c is '\u00a0' or '\ufeff';

    private bool Fill()
    {
        _buffer.AsSpan(_next.._end).CopyTo(_buffer);
        (_next, _end) = (0, _end - _next);
        if (_end > Limits.LineLength)
            throw Fault($"the line is longer than the limit of {Phrase.Count(Limits.LineLength, "character")}. "
                + "Check the format.");
        if (_end == _buffer.Length)
            Array.Resize(ref _buffer, 2 * _end);
        int read = _reader.ReadBlock(_buffer.AsSpan(_end));
        _end += read;
        return read > 0;
    }

    private void Split(int at, int stop)
    {
        char[] text = _buffer;
        while (stop > at && IsSpace(text[stop - 1]))
            stop--;
        for (Width = 0; at < stop; at++)
        {
            if (IsSpace(text[at]))
                continue;
            int start = at, quoted = text[at] == '"' ? text.AsSpan((at + 1)..stop).IndexOf('"') : -1;
            if (quoted >= 0 && (!wholeLines || at + quoted + 2 == stop))
                at = ++start + quoted;
            else if (wholeLines)
                at = stop;
            else
                while (at < stop && !IsSpace(text[at]))
                    at++;
            if (2 * Width == _bounds.Length)
                Array.Resize(ref _bounds, 4 * Width);
            (_bounds[2 * Width], _bounds[(2 * Width) + 1]) = (start, at);
            Width++;
        }
    }
}
