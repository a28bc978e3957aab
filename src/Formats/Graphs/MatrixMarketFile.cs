namespace DistributedGfl.Formats;

/// <summary>A real matrix in the Matrix Market format, sparse or dense, read entry by entry.</summary>
internal sealed class MatrixMarketFile : IDisposable
{
    private readonly TextFile _file;
    private readonly WordRows _rows;
    private readonly bool _dense, _pattern;
    private readonly long _entries, _sizeLine;

    public MatrixMarketFile(TextFile file)
    {
        _file = file;
        _rows = new WordRows(file);
        try
        {
            string[] banner = _rows.NextFilled() ? Array.ConvertAll(_rows.ToArray(), word => word.ToLowerInvariant()) : [];
            if (banner is not ["%%matrixmarket", "matrix", "coordinate" or "array",
                "real" or "double" or "integer" or "unsigned-integer" or "pattern",
                "general" or "symmetric" or "skew-symmetric"])
            {
                throw _rows.Fault($"{_rows.Quoted()} is not the banner of a real matrix. "
                    + "Begin as in '%%MatrixMarket matrix coordinate real general'.");
            }

            (_dense, _pattern) = (banner[2] == "array", banner[3] == "pattern");
            Mirror = banner[4] switch { "general" => 0, "symmetric" => 1, _ => -1 };
            if (!_rows.NextFilled("%"))
                throw _rows.Fault("the file ends before the matrix's size. It may be cut short.");
            _sizeLine = _rows.Line;
            RowCount = _rows.Whole(0, "the number of rows", 1, Limits.Rows);
            ColumnCount = _rows.Whole(1, "the number of columns", Mirror == 0 ? 1 : RowCount, Mirror == 0
                ? Limits.Rows
                : RowCount);
            _entries = !_dense ? _rows.Whole(2, "the number of entries", 0, Limits.Rows)
                : Mirror == 0 ? (long)RowCount * ColumnCount : (long)RowCount * (RowCount + Mirror) / 2;
            Limits.RequireClaim(file, _sizeLine, _entries, "entry", "entries", bytesEach: _dense ? 1 : 3);
            Limits.RequireGraphMemory(file.Name, Math.Max(RowCount, ColumnCount), _dense ? 0 : _entries);
        }
        catch
        {
            _rows.Dispose();
            throw;
        }
    }

    public int RowCount { get; }

    public int ColumnCount { get; }

    /// <summary>The factor with which each entry off the diagonal also stands across it: 0, 1 (symmetric) or -1 (skew).</summary>
    public int Mirror { get; }

    /// <summary>The line of the entry that was read last.</summary>
    public long Line => _rows.Line;

    public static GraphFile ReadGraph(TextFile file)
    {
        using var matrix = new MatrixMarketFile(file);
        if (matrix.RowCount != matrix.ColumnCount)
            throw InputException.At(file.Name, matrix._sizeLine,
                $"the matrix is {matrix.RowCount} by {matrix.ColumnCount}. A graph needs a square one.");
        var edges = new EdgeBuffer(file.Name, file.Options, matrix._dense || file.File.IsCompressed ? 0 : (int)matrix._entries);
        foreach (var (row, column, value) in matrix.Entries())
            edges.Add(row, column, row == column ? 1 : value, matrix.Line);
        return edges.ToFile(IdIndex.Range(1, matrix.RowCount)) with { Naming = VertexNaming.Places, ListsBothWays = true };
    }

    /// <summary>The listed entries that are not zero, counted from 0. They can be read once.</summary>
    public IEnumerable<(int Row, int Column, double Value)> Entries()
    {
        int width = _dense ? 1 : _pattern ? 2 : 3, row = Mirror < 0 ? 1 : 0, column = 0;
        for (long entry = 0; entry < _entries; entry++)
        {
            if (!_rows.NextFilled("%"))
                throw InputException.At(_file.Name, _sizeLine,
                    $"the header promises {_entries:N0} entries, but the file has {entry:N0}. It may be cut short.");
            if (_rows.Width != width)
                throw _rows.Fault(
                    $"expected {Phrase.Count(width, "number")}, but found {_rows.Quoted()}. Correct the line or the banner.");
            if (!_dense)
                (row, column) = (_rows.Whole(0, "the row", 1, RowCount) - 1, _rows.Whole(1, "the column", 1, ColumnCount) - 1);
            double value = _pattern ? 1 : _rows.Number(width - 1, "the entry");
            if (value != 0)
                yield return (row, column, value);

            // A dense matrix is listed column by column; a mirrored one, from the diagonal down.
            if (_dense && ++row == RowCount)
                (column, row) = (column + 1, Mirror == 0 ? 0 : column + (Mirror < 0 ? 2 : 1));
        }

        if (_rows.NextFilled("%"))
            throw _rows.Fault(
                $"{_rows.Quoted()} comes after the {_entries:N0} entries that line {_sizeLine} promises. Correct the count.");
    }

    public void Dispose() => _rows.Dispose();
}
