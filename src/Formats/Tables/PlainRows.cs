using System.Runtime.CompilerServices;
using csFastFloat;

namespace DistributedGfl.Formats;

/// <summary>
/// The short cut for large files that a program wrote: whole numbers for ids, plain numbers for values, no quotes. It parses
/// bytes on all cores into arrays of the exact length. At anything else it gives up, and the general reader reads or refuses the
/// file.
/// </summary>
internal sealed unsafe class PlainRows
{
    /// <summary>A row of more cells may not fit a block.</summary>
    private const int WidestRow = 8000;

    private readonly Stream _stream;
    private readonly byte _separator;
    private readonly byte[] _carried;
    private int _carriedLength, _nextRow;
    private volatile bool _failed;

    private PlainRows(Stream stream, Table table, int count)
    {
        (_stream, _separator, Count) = (stream, (byte)table.Sheet.Dialect!.Separator, count);
        _carried = new byte[BlockLengthFor(table.Sheet.Text!.File)];
        Ids = new int[table.Columns.Length][];
        Numbers = new double[table.Columns.Length][];
    }

    public int Count { get; }

    /// <summary>By column, the cells of those that were asked for as ids.</summary>
    public int[]?[] Ids { get; }

    /// <summary>By column, the cells of those that were asked for as numbers, with NaN for an empty cell or NA.</summary>
    public double[]?[] Numbers { get; }

    private int BlockLength => _carried.Length;

    /// <summary>Returns null if the file is not plain.</summary>
    public static PlainRows? TryRead(Table table, int[] idColumns, int[] numberColumns)
    {
        if (table.Sheet is not { Text.File: var file, Dialect.Separator: not ';' } || table.Options.DecimalMark == ','
            || table.FirstLine != table.HeaderLine + 1 || table.Columns.Length > WidestRow
            || DataStart(file.Head, table.HeaderLine) is not (>= 0 and var start))
        {
            return null;
        }

        // Only the general reader tells a row of totals from data, by the word in its first cell.
        if (idColumns.Length == 0 && !numberColumns.Contains(0))
            return null;
        foreach (int column in idColumns)
        {
            if (numberColumns.Contains(column) || !IdIndex.IsPlain(table.Sample[0][column], out _))
                return null;
        }

        long count = CountLines(file, start, table.Options.Cancellation);
        if (count > Limits.Rows)
            return null;
        Limits.RequireMemory(table.Name, Phrase.Count(count, "row"),
            (double)count * Limits.BytesPerValue * Math.Max(1, numberColumns.Length));
        using var stream = file.Open();
        stream.ReadExactly(new byte[start]);
        var rows = new PlainRows(stream, table, (int)count);
        foreach (int column in idColumns)
            rows.Ids[column] = GC.AllocateUninitializedArray<int>(rows.Count);
        foreach (int column in numberColumns)
            rows.Numbers[column] = GC.AllocateUninitializedArray<double>(rows.Count);
        Crew.Run((int)Math.Min(table.Options.Threads, 1 + (count >> 15)), () => rows.ParseBlocks(table.Options.Cancellation));
        table.Options.Cancellation.ThrowIfCancellationRequested();
        return rows._failed || rows._nextRow < rows.Count ? null : rows;
    }

    private static int BlockLengthFor(InputFile file) => (int)Math.Min(1 << 18, file.MostBytes + 1);

    private static int DataStart(ReadOnlySpan<byte> head, long lines)
    {
        int start = head.StartsWith("\ufeff"u8) ? 3 : 0;
        for (long line = 0; line < lines; line++)
        {
            int length = head[start..].IndexOf((byte)'\n');
            if (length < 0 || head.Slice(start, Math.Max(0, length - 1)).ContainsAny((byte)'\r', (byte)0))
                return -1;
            start += length + 1;
        }

        return start;
    }

    /// <summary>The lines from an offset to the last one that is not empty.</summary>
    private static long CountLines(InputFile file, int start, CancellationToken cancellation)
    {
        using var stream = file.Open();
        byte[] buffer = new byte[BlockLengthFor(file)];
        stream.ReadExactly(buffer, 0, start);
        long breaks = 0, lines = 0;
        for (int read; (read = stream.Read(buffer, 0, buffer.Length)) > 0; cancellation.ThrowIfCancellationRequested())
        {
            int filled = read;
            while (filled > 0 && buffer[filled - 1] is (byte)'\n' or (byte)'\r')
                filled--;
            breaks += buffer.AsSpan(0, filled).Count((byte)'\n');
            lines = filled > 0 ? breaks + 1 : lines;
            breaks += buffer.AsSpan(filled, read - filled).Count((byte)'\n');
        }

        return lines;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* ParseId(byte* at, out int id)
    {
        byte* first = at;
        long value = 0;
        for (uint digit; (digit = *at - (uint)'0') <= 9; at++)
            value = (value * 10) + digit;
        id = (int)value;
        return at == first || at - first > 10 || value >= int.MaxValue || (*first == '0' && at - first > 1) ? null : at;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static byte* ParseNumber(byte* at, byte* end, out double value)
    {
        value = double.NaN;
        if (*at - (uint)'0' > 9 && *at != '-' && *at != '.')
            return at[0] == 'N' && at[1] == 'A' ? at + 2 : at;
        bool parsed = FastDoubleParser.TryParseDouble(at, end, out int used, out value);
        return parsed && used > 0 && at[used - 1] - (uint)'0' <= 9 && Math.Abs(value) <= DataLimits.Largest ? at + used : null;
    }

    private void ParseBlocks(CancellationToken cancellation)
    {
        try
        {
            byte[] block = new byte[(2 * BlockLength) + 32];
            while (!_failed && !cancellation.IsCancellationRequested
                && Take(block, out int first, out int rows) is > 0 and var length)
            {
                if (!Parse(block, length, first, Math.Min(rows, Count - first)))
                    _failed = true;
            }
        }
        catch (Exception e) when (e is IOException or InputException or OutOfMemoryException)
        {
            _failed = true;
        }
    }

    /// <summary>Reads the next whole lines into a block, and keeps the start of the line after them.</summary>
    private int Take(byte[] block, out int first, out int rows)
    {
        lock (_carried)
        {
            Array.Copy(_carried, block, _carriedLength);
            int read = _stream.ReadAtLeast(block.AsSpan(_carriedLength, BlockLength), BlockLength, throwOnEndOfStream: false),
                length = _carriedLength + read;
            if (read < BlockLength && length > 0 && block[length - 1] != '\n')
                block[length++] = (byte)'\n';
            int whole = block.AsSpan(0, length).LastIndexOf((byte)'\n') + 1;
            _carriedLength = whole == 0 ? 0 : length - whole;
            Array.Copy(block, whole, _carried, 0, _carriedLength);
            first = _nextRow;
            rows = block.AsSpan(0, whole).Count((byte)'\n');
            _nextRow = (int)Math.Min(Count, (long)first + rows);
            return whole;
        }
    }

    /// <summary>Every line of the block ends in a line feed, which stops each of the scans.</summary>
    private bool Parse(byte[] block, int length, int firstRow, int rows)
    {
        var (ids, numbers, separator) = (Ids, Numbers, _separator);
        fixed (byte* start = block)
        {
            byte* at = start, end = start + length;
            for (int row = firstRow, last = ids.Length - 1; row < firstRow + rows; row++)
            {
                // A row that begins with an empty cell may be an empty row, and one that begins with # a comment.
                if (*at <= '%' || *at == separator)
                    return false;
                for (int column = 0; column <= last; column++)
                {
                    byte* cell = at;
                    if (ids[column] is { } whole)
                        at = ParseId(at, out whole[row]);
                    else if (numbers[column] is { } real)
                        at = ParseNumber(at, end, out real[row]);
                    else
                        while (*at != separator && *at >= ' ' && *at != '"' && *at != ',')
                            at++;
                    if (at is null || (at == cell && separator == ' '))
                        return false;
                    at += column == last && *at == '\r' ? 1 : 0;
                    if (*at++ != (column == last ? '\n' : separator))
                        return false;
                }
            }
        }

        return true;
    }
}
