using System.Buffers.Text;
using System.Text;

namespace DistributedGfl.Formats;

/// <summary>Writes CSV as UTF-8 bytes, with no string for a number. Dispose flushes, and leaves the stream open.</summary>
/// <param name="stream">Where the rows go.</param>
/// <param name="exactText">Whether text that a spreadsheet would run as a formula is left as it is.</param>
/// <param name="separator">A comma or a tab.</param>
internal sealed class CsvWriter(Stream stream, bool exactText = false, char separator = ',') : IDisposable
{
    private const int LongestNumber = 32, RecentBits = 12;
    private readonly double[] _recent = new double[1 << RecentBits];
    private readonly byte[] _recentText = new byte[LongestNumber << RecentBits];
    private byte[] _buffer = new byte[1 << 16];
    private int _length;
    private bool _inRow;

    /// <summary>How many cells were given an apostrophe, so that a spreadsheet keeps them as text.</summary>
    public int Guarded { get; private set; }

    public void Row(params IEnumerable<string> cells)
    {
        foreach (string cell in cells)
            Text(cell);
        EndRow();
    }

    public void Text(string text)
    {
        if (!exactText && text is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !Numerals.TryParsePlain(text, out _))
        {
            text = "'" + text;
            Guarded++;
        }

        if (text.AsSpan().ContainsAny('"', ',', separator) || text.AsSpan().ContainsAny('\r', '\n'))
            text = $"\"{text.Replace("\"", "\"\"")}\"";
        var cell = Cell(Encoding.UTF8.GetMaxByteCount(text.Length));
        _length += Encoding.UTF8.GetBytes(text, cell);
    }

    public void Id(IdIndex ids, int index)
    {
        if (ids.TextAt(index) is { } text)
        {
            Text(text);
            return;
        }

        var cell = Cell(LongestNumber);
        _length += ids.FormatDigits(index, cell);
    }

    /// <summary>The shortest text that reads back as the same number, or an empty cell for NaN.</summary>
    public void Number(double value)
    {
        var cell = Cell(LongestNumber);
        if (double.IsNaN(value))
            return;

        // A fit repeats its values, and finding the shortest digits is slow, so the text of recent ones is kept.
        int slot = (int)(BitConverter.DoubleToUInt64Bits(value) * 0x9E3779B97F4A7C15 >> (64 - RecentBits));
        var text = _recentText.AsSpan(slot * LongestNumber, LongestNumber);
        if (_recent[slot] != value || text[^1] == 0)
        {
            (value + 0.0).TryFormat(text, out int written, default, CultureInfo.InvariantCulture);
            (_recent[slot], text[^1]) = (value, (byte)written);
        }

        text.CopyTo(cell);
        _length += text[^1];
    }

    public void Whole(long value)
    {
        Utf8Formatter.TryFormat(value, Cell(LongestNumber), out int written);
        _length += written;
    }

    public void EndRow()
    {
        _inRow = false;
        Cell(1)[0] = (byte)'\n';
        (_length, _inRow) = (_length + 1, false);
    }

    public void Dispose() => Flush();

    public void Flush()
    {
        int length = _length;
        _length = 0;
        stream.Write(_buffer, 0, length);
    }

    private Span<byte> Cell(int room)
    {
        if (_buffer.Length - _length <= room)
        {
            Flush();
            _buffer = _buffer.Length <= room ? new byte[room + 1] : _buffer;
        }

        if (_inRow)
            _buffer[_length++] = (byte)separator;
        _inRow = true;
        return _buffer.AsSpan(_length);
    }
}
