using Parquet;
using Parquet.Data;
using Parquet.Schema;

namespace DistributedGfl.Formats;

/// <summary>The flat columns of a Parquet file. A column of a row group is decoded when it is first asked for.</summary>
internal sealed class ParquetSheet : Rows
{
    private const string Format = "Parquet";
    private readonly InputFile _file;
    private readonly ReadOptions _options;
    private readonly ParquetReader _reader;
    private readonly DataField[] _fields;
    private readonly Column?[] _columns;
    private readonly char[] _cell = new char[64];
    private int _group = -1, _row, _rows;

    private ParquetSheet(InputFile file, ReadOptions options)
    {
        (_file, _options) = (file, options);
        _reader = SheetFormats.Guard(file.Name, Format, () =>
            ParquetReader.CreateAsync(file.OpenSeekable(), leaveStreamOpen: false).GetAwaiter().GetResult());
        _fields = SheetFormats.Guard<DataField[]>(file.Name, Format, () =>
            [.. _reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)]);
        _columns = new Column?[Width = _fields.Length];
    }

    public override ReadOnlySpan<char> this[int column] => (_columns[column] ?? Decode(column)).Text(_row, _cell);

    public static Sheet Open(InputFile file, ReadOptions options)
    {
        using var first = new ParquetSheet(file, options);
        if (first._reader.Schema.Fields.Count - first.Width is > 0 and var nested)
            options.Note($"{file.Name}: left out {Phrase.Count(nested, "column")} of lists or records.");

        return new Sheet(file.Name, () => new ParquetSheet(file, options), options)
        {
            Columns = Array.ConvertAll(first._fields, field => field.Name),
        };
    }

    public override bool Next()
    {
        for (_row++; _row >= _rows; _row = 0)
        {
            _options.Cancellation.ThrowIfCancellationRequested();
            if (++_group >= _reader.RowGroupCount)
                return false;
            long rows = SheetFormats.Guard(_file.Name, Format, () => _reader.RowGroups[_group].RowCount);
            if (rows < 0 || Line + rows > Limits.Rows)
                throw InputException.In(_file.Name,
                    $"the footer promises {Line + rows:N0} rows, and the limit is {Limits.Rows:N0}. Save the file again.");
            Limits.RequireMemory(_file.Name, Phrase.Count(rows, "row"), (double)rows * Width * Limits.BytesPerValue);
            _rows = (int)rows;
            Array.Clear(_columns);
        }

        Line++;
        return true;
    }

    public override void Dispose()
    {
        _reader.DisposeAsync().AsTask().GetAwaiter().GetResult();
        base.Dispose();
    }

    private Column Decode(int column) => _columns[column] = SheetFormats.Guard(_file.Name, Format, () =>
    {
        var (group, field) = (_reader.RowGroups[_group], _fields[column]);
        if (group.GetMetadata(field)?.MetaData?.NumValues is var stored && stored != _rows)
            throw new InvalidDataException($"the column {field.Name} has {stored} values for {_rows} rows");
        using var raw = group.ReadRawColumnDataBaseAsync(field).AsTask().GetAwaiter().GetResult();
        var type = typeof(Column<>).MakeGenericType(raw.GetType().GenericTypeArguments);
        return (Column)Activator.CreateInstance(type, raw, _rows, field.IsNullable)!;
    });

    private abstract class Column
    {
        public abstract ReadOnlySpan<char> Text(int row, char[] room);
    }

    private sealed class Column<T> : Column
        where T : struct
    {
        private readonly T?[] _cells;

        public Column(RawColumnData<T> raw, int rows, bool nullable)
        {
            _cells = new T?[rows];
            var values = raw.Values;
            for (int row = 0, next = 0; row < rows; row++)
                _cells[row] = nullable && raw.DefinitionLevels[row] == 0 ? null : values[next++];
        }

        public override ReadOnlySpan<char> Text(int row, char[] room) => _cells[row] switch
        {
            null => "",
            ReadOnlyMemory<char> text => text.Span.Trim(),
            double value when value.TryFormat(room, out int length, default, CultureInfo.InvariantCulture) =>
                room.AsSpan(0, length),
            long value when value.TryFormat(room, out int length, default, CultureInfo.InvariantCulture) =>
                room.AsSpan(0, length),
            int value when value.TryFormat(room, out int length, default, CultureInfo.InvariantCulture) => room.AsSpan(0, length),
            var value => CellText.Of(value),
        };
    }
}
