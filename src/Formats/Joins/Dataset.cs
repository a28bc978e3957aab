namespace DistributedGfl.Formats;

/// <summary>Which files make a problem, and which columns of the table.</summary>
/// <param name="Graph">A file, "chain", "grid:RxC" or "knn:K".</param>
/// <param name="Values">The table, or null for the graph file's own attributes.</param>
internal sealed record DatasetRequest(string Graph, string? Values)
{
    /// <summary>The column of ids; by default it is found.</summary>
    public string? Id { get; init; }

    /// <summary>The columns of values; by default every column of numbers that nothing else names.</summary>
    public IReadOnlyList<string> Columns { get; init; } = [];

    /// <summary>Columns that other options name, such as weights. They are read too, and are not values.</summary>
    public IReadOnlyList<string> Named { get; init; } = [];
}

/// <summary>A graph joined to a table. The vertices are the table's ids in order, then any areas of a map that have no row.</summary>
internal sealed record Dataset(Graph Graph, IdIndex Ids, TableData Rows, int[] ValueColumns)
{
    public string[] ValueNames => Array.ConvertAll(ValueColumns, column => Rows.Table.Columns[column]);

    /// <summary>Whether row i is vertex i, for all rows and all vertices.</summary>
    public bool HasOneRowPerVertex => Rows.VertexOfRow is null && Rows.RowCount == Ids.Count;

    /// <summary>The values, row by row, with NaN where one is missing.</summary>
    public double[] Values() => Rows.Interleave(ValueColumns);

    public int VertexOf(int row) => Rows.VertexOfRow?[row] ?? row;

    /// <summary>Reads a second set of edges on the same vertices, such as a matching.</summary>
    public Graph ReadPairs(string path, ReadOptions options)
    {
        options = options with { EdgeWeight = "none", GraphHeader = null, Duplicates = DuplicateEdges.Refuse };
        return GraphSource.Open(path, options).On(Ids, Rows.Table.Name, options);
    }

    public static Dataset Load(DatasetRequest request, ReadOptions options)
    {
        var source = GraphSource.Open(request.Graph, options);
        var file = source.File;
        var table = Table.Open(
            request.Values ?? throw new InputException("--values is missing. Name the table that holds a value for each vertex."),
            options,
            [.. request.Columns, .. request.Named, request.Id ?? "id"]);
        int[] named = [.. request.Named.Select(table.Require)], chosen = [.. request.Columns.Select(table.Require)];
        var free = Enumerable.Range(0, table.Columns.Length).Except(named).Except(chosen).ToList();
        int id = request.Id is not null ? table.Require(request.Id) : chosen.Length == 0 && free.Count < 2 ? -1 : IdColumn.Find(table, file, free);
        free.Remove(id);
        int[] values = chosen.Length > 0 ? chosen : NumericColumns(table, free);
        var rows = ReadRows(table, id, [.. values.Union(named)], source.VertexCount);
        if (file is null)
        {
            var labels = rows.Ids ?? IdIndex.Range(options.FirstId ?? 0, rows.RowCount);
            return new Dataset(source.On(labels, table.Name, options), labels, rows, values);
        }

        var ids = rows.Ids ?? Join.NumberRows(file, rows.RowCount, table.Name, options);
        int[]? vertexOf = Join.Vertices(file, ids, table.Name, options);
        if (ids.Count > file.Ids.Count && file.Naming == VertexNaming.Ids)
            options.Note($"{table.Name}: {Phrase.Count(ids.Count - file.Ids.Count, "id")} that {file.Name} does not mention, kept as islands.");
        return new Dataset(file.Build(ids.Count, vertexOf, vertex => ids[vertex], options), ids, rows, values);
    }

    private static int[] NumericColumns(Table table, List<int> free)
    {
        var skipped = free.FindAll(column => table.IsRowNames(column) || table.IsText(column));
        int[] values = [.. free.Except(skipped)];
        if (values.Length == 0)
        {
            // Reading a column of text names the line and the cell at fault.
            return free.FindLast(column => !table.IsRowNames(column)) is var last && free.Contains(last) && !table.IsRowNames(last)
                ? [last]
                : throw InputException.In(table.Name, $"no column is left for values among {Phrase.List(table.Columns)}. Add one, or name it with --columns.");
        }

        if (skipped.Count > 0)
            table.Options.Note($"{table.Name}: left out {Phrase.Count(skipped.Count, "column")} of text or row names: {Phrase.List(skipped.Select(column => table.Columns[column]))}.");
        if (values.Length > 1)
            table.Options.Note($"{table.Name}: fitting {values.Length} columns together: {Phrase.List(values.Select(column => table.Columns[column]))}. --columns chooses others.");
        return values;
    }

    /// <summary>Without ids a row's place is all that names it, so an empty row counts unless the graph's size says otherwise.</summary>
    private static TableData ReadRows(Table table, int id, int[] columns, long? expected)
    {
        var rows = TableData.Read(table, id, columns);
        if (id < 0 && rows.EmptyRows > 0 && rows.RowCount != expected)
        {
            table.Options.Note($"{table.Name}: {Phrase.Count(rows.EmptyRows, "empty row")} read as missing values, because the rows have no ids.");
            rows = TableData.Read(table, id, columns, keepEmpty: true);
        }

        if (id < 0 && table.Header is null && table.Options.Header is null && rows.RowCount - 1 == expected
            && Enumerable.Range(0, table.Columns.Length).All(column => table.Sample[0][column] == $"{column}"))
        {
            throw rows.Fault(0, $"{Phrase.List(table.Sample[0].Cells)} may be data, or the header that pandas writes: the graph has "
                + "one vertex less than the table has rows. Give --header yes or --header no.");
        }

        return rows;
    }
}
