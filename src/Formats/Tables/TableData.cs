namespace DistributedGfl.Formats;

/// <summary>The numbers of some columns of a table, with NaN for a missing cell, and the id and line of each row.</summary>
internal sealed class TableData
{
    private readonly int[] _columns;
    private readonly double[][] _numbers;
    private readonly LineMap _lines;

    private TableData(Table table, int[] columns, double[][] numbers, int rowCount, LineMap lines) =>
        (Table, _columns, _numbers, RowCount, _lines) = (table, columns, numbers, rowCount, lines);

    public Table Table { get; }

    public int RowCount { get; }

    /// <summary>The distinct ids in the order of their first rows, or null if no column of ids was read.</summary>
    public IdIndex? Ids { get; private init; }

    /// <summary>The place in <see cref="Ids"/> of each row's id, or null if no id is repeated and so row i is vertex i.</summary>
    public int[]? VertexOfRow { get; private init; }

    /// <summary>The number of ids, or of rows if there are no ids.</summary>
    public int VertexCount => Ids?.Count ?? RowCount;

    /// <summary>The empty rows between others, which a table without ids may mean as missing values.</summary>
    public int EmptyRows { get; private init; }

    /// <summary>The numbers of a column that was read, one for each row. The array is not a copy.</summary>
    public double[] this[string column] => this[Table.Require(column)];

    public double[] this[int column] => _numbers[Array.IndexOf(_columns, column)];

    /// <param name="table">The table.</param>
    /// <param name="idColumn">The column of ids, or -1.</param>
    /// <param name="columns">The columns of numbers.</param>
    /// <param name="keepEmpty">Whether an empty row between others is a row of missing values.</param>
    public static TableData Read(Table table, int idColumn, int[] columns, bool keepEmpty = false)
    {
        if (PlainRows.TryRead(table, idColumn < 0 ? [] : [idColumn], columns) is { } plain)
            return Of(table, plain, idColumn, columns);
        var readers = Array.ConvertAll(columns, column => new NumberColumn(table, column));
        int capacity = table.EstimateRows(), count = 0;

        // The collector would copy the many short columns of a wide table, and so hold a part of them twice.
        double[][] numbers = Array.ConvertAll(columns, _ => GC.AllocateUninitializedArray<double>(capacity, pinned: columns.Length > 1000));
        var ids = idColumn < 0 ? null : new IdIndex();
        List<int>? vertices = null;
        var lines = new LineMap();
        using var rows = table.Open(keepEmpty);
        for (; rows.Next(); count++)
        {
            if (count == capacity)
                Resize(numbers, capacity = Limits.Grow(table.Name, count, "row", Limits.BytesPerValue * columns.Length));
            for (int c = 0; c < readers.Length; c++)
                numbers[c][count] = readers[c].Read(rows);
            lines.Add(rows.Line);
            if (ids is not null)
                Record(ref vertices, count, ids.Add(IdIndex.Checked(rows[idColumn], table.Name, rows.Line)));
        }

        Resize(numbers, count);
        return new TableData(table, columns, numbers, count, lines)
        {
            Ids = ids,
            VertexOfRow = vertices?.ToArray(),
            EmptyRows = rows.EmptyRows,
        };
    }

    public long LineOf(int row) => _lines[row];

    /// <summary>An error that names the file and the line of a row.</summary>
    public InputException Fault(int row, string fault) => InputException.At(Table.Name, LineOf(row), fault);

    /// <summary>The numbers of some columns, row by row. For one column this is its own array.</summary>
    public double[] Interleave(IReadOnlyList<int> columns)
    {
        if (columns.Count == 1)
            return this[columns[0]];
        if ((long)RowCount * columns.Count > Array.MaxLength)
            throw InputException.In(Table.Name,
                $"{RowCount} rows of {columns.Count} numbers are beyond the limit of {Array.MaxLength} numbers.");
        double[] matrix = GC.AllocateUninitializedArray<double>(RowCount * columns.Count);
        for (int c = 0, width = columns.Count; c < width; c++)
        {
            double[] column = this[columns[c]];
            for (int row = 0; row < column.Length; row++)
                matrix[(row * width) + c] = column[row];
        }

        return matrix;
    }

    private static TableData Of(Table table, PlainRows plain, int idColumn, int[] columns)
    {
        int[] cells = idColumn < 0 ? [] : plain.Ids[idColumn]!;
        var ids = idColumn < 0 ? null : new IdIndex(plain.Count);
        List<int>? vertices = null;
        for (int row = 0; row < cells.Length; row++)
            Record(ref vertices, row, ids!.Add(cells[row]));
        double[][] numbers = Array.ConvertAll(columns, column => plain.Numbers[column]!);
        var lines = LineMap.From(table.FirstLine);
        return new TableData(table, columns, numbers, plain.Count, lines) { Ids = ids, VertexOfRow = vertices?.ToArray() };
    }

    /// <summary>The list of vertices is made only when an id first repeats.</summary>
    private static void Record(ref List<int>? vertices, int row, int vertex)
    {
        if (vertex != row)
            vertices ??= [.. Enumerable.Range(0, row)];
        vertices?.Add(vertex);
    }

    private static void Resize(double[][] numbers, int length)
    {
        for (int c = 0; c < numbers.Length; c++)
            Array.Resize(ref numbers[c], length);
    }
}
