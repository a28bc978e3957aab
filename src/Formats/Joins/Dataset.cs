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

    /// <summary>The columns of coordinates, or the name of a file of them.</summary>
    public IReadOnlyList<string> Coordinates { get; init; } = [];

    /// <summary>Whether only the graph and the ids are wanted, and no values.</summary>
    public bool GraphOnly { get; init; }

    /// <summary>The file of coordinates, if <see cref="Coordinates"/> names one.</summary>
    public string? CoordinatesFile => Coordinates is [var path] && File.Exists(path) ? path : null;
}

/// <summary>A map, and the vertex of each of its features.</summary>
internal sealed record JoinedMap(MapLayer Layer, int[] VertexOfFeature);

/// <summary>
/// A graph joined to a table. The vertices are the table's ids in order, then any areas of a map that have no row.
/// </summary>
internal sealed record Dataset(Graph Graph, IdIndex Ids, TableData Rows, int[] ValueColumns)
{
    /// <summary>The map, if the graph or the table came from one.</summary>
    public JoinedMap? Map { get; init; }

    /// <summary>The position of each vertex, if there are coordinates.</summary>
    public PointSet? Points { get; init; }

    /// <summary>The exposure or the trials of each row, if the values are counts whose fit is a rate.</summary>
    public double[]? Sizes { get; init; }

    public string[] ValueNames => Array.ConvertAll(ValueColumns, column => Rows.Table.Columns[column]);

    /// <summary>Whether row i is vertex i, for all rows and all vertices.</summary>
    public bool HasOneRowPerVertex => Rows.VertexOfRow is null && Rows.RowCount == Ids.Count;

    public static Dataset Load(DatasetRequest request, ReadOptions options) => new DatasetLoader(request, options).Load();

    /// <summary>The values, row by row, with NaN where one is missing.</summary>
    public double[] Values() => Rows.Interleave(ValueColumns);

    public int VertexOf(int row) => Rows.VertexOfRow?[row] ?? row;

    /// <summary>
    /// For pictures: the mean of the data behind a fitted column at each vertex, or null if no data is behind it.
    /// </summary>
    public double[]? Observed(int column, FitLabels labels)
    {
        if (!labels.Columns.SequenceEqual(ValueNames))
            return null;
        double[] cells = Rows[ValueColumns[column]], sums = new double[Ids.Count], totals = new double[Ids.Count];
        for (int row = 0; row < cells.Length; row++)
        {
            if (!double.IsNaN(cells[row]))
                (sums[VertexOf(row)], totals[VertexOf(row)]) =
                    (sums[VertexOf(row)] + cells[row], totals[VertexOf(row)] + (Sizes?[row] ?? 1));
        }

        return [.. sums.Select((sum, vertex) => totals[vertex] > 0 ? sum / totals[vertex] : double.NaN)];
    }

    /// <summary>Reads a second set of edges on the same vertices, such as a matching.</summary>
    public Graph ReadPairs(string path, ReadOptions options)
    {
        options = options with { EdgeWeight = "none", EdgeEnds = null, GraphHeader = null, GraphFormat = null, Duplicates = default };
        return GraphSource.Open(path, options).On(Ids, Rows.Table.Name, options);
    }
}
