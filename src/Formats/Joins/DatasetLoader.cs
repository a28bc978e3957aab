namespace DistributedGfl.Formats;

/// <summary>Reads a graph and a table, gives each column its role, and joins the two.</summary>
internal sealed class DatasetLoader
{
    private readonly DatasetRequest _request;
    private readonly ReadOptions _options;
    private readonly GraphSource _source;
    private readonly Table _table;
    private readonly MapLayer? _tableMap;
    private readonly PointSet? _filePoints;
    private GraphFile? _file;

    public DatasetLoader(DatasetRequest request, ReadOptions options)
    {
        (_request, _options) = (request, options);

        // With two workbooks, or one for both, --sheet is that of the values.
        bool sheetIsTaken = InputFile.ExtensionOf(request.Values ?? "").StartsWith(".xls", StringComparison.Ordinal);
        _source = GraphSource.Open(request.Graph, sheetIsTaken ? options with { Sheet = null } : options);
        _source.NoteIdleOptions(options);
        _file = _source.File;
        if (request.CoordinatesFile is { } path && path != request.Values)
            (_file, _filePoints) = ReadPointsApart(path);
        if (_file?.Attributes is { } own && (request.Values is null || IsPartOfGraph(request.Values)))
        {
            _table = own;
            return;
        }

        var values = InputFile.At(request.Values
            ?? throw new InputException("--values is missing. Name the table that holds a value for each vertex."),
                options.Cancellation);
        _table = Table.Of(SheetFormats.Open(values, options, out _tableMap),
            [.. request.Columns, .. request.Named, .. request.Coordinates, request.Id ?? "id"]);
    }

    private bool UsesOwnAttributes => _table == _file?.Attributes;

    public Dataset Load()
    {
        try
        {
            return Assemble();
        }
        catch (InputException e) when (_file is not null && EdgeColumns.AreNamedIn(_table.Header))
        {
            throw new InputException($"{e.Message} {_table.Name} looks like an edge list, which --graph takes, and not --values.", e);
        }
    }

    private Dataset Assemble()
    {
        int[] position = CoordinateColumns();
        int[] named = [.. _request.Named.Select(_table.Require), .. position],
            chosen = [.. _request.Columns.Select(_table.Require)];
        var free = Enumerable.Range(0, _table.Columns.Length).Where(column =>
            !named.Contains(column) && !chosen.Contains(column)).ToList();
        bool onlyIds = free is [var last] && Heading.Key(_table.Columns[last]) == "id";
        int id = ChooseId(free, spare: chosen.Length > 0 || _request.GraphOnly || free.Count > 1 || onlyIds);
        free.Remove(id);
        int[] values = chosen.Length > 0 || _request.GraphOnly ? chosen : NumericColumns(free);
        var rows = ReadRows(id, named.Length == 0 ? values : [.. values.Union(named)]);
        if (id < 0 && chosen.Length == 0 && values.Length > 1 && (long)rows.RowCount * values.Length == _source.VertexCount)
        {
            throw InputException.In(_table.Name, $"the {_source.VertexCount:N0} values of the graph stand in "
                + $"{Phrase.Count(rows.RowCount, "row")} of {values.Length:N0}. Put them in one column, a row for each vertex"
                + (_file is null ? ", or give the matrix to gfl image." : "."));
        }

        var points = position.Length > 0 ? PointSet.Of(rows, position, _options) : null;
        var map = _tableMap is null
            ? null
            : new JoinedMap(_tableMap, rows.VertexOfRow ?? [.. Enumerable.Range(0, rows.RowCount)]);
        if (_file is not null)
            return JoinFile(_file, rows, values, points, map);
        if (_source.Neighbours is not null)
            points ??= PointSet.Of(_tableMap!, rows, _options);
        var ids = rows.Ids ?? IdIndex.Range(_options.FirstId ?? 0, rows.RowCount);
        var graph = _source.Neighbours is { } k ? points!.NearestGraph(k, _options) : _source.On(ids, _table.Name, _options);
        return new Dataset(graph, ids, rows, values) { Points = points, Map = map };
    }

    private Dataset JoinFile(GraphFile file, TableData rows, int[] values, PointSet? points, JoinedMap? map)
    {
        var ids = rows.Ids ?? (UsesOwnAttributes ? file.Ids : Join.NumberRows(file, rows.RowCount, _table.Name, _options));
        file = Join.SettleHeader(file, ids, _options);
        int[]? vertexOf = UsesOwnAttributes ? null : Join.Vertices(file, ids, _table.Name, _options);
        if (file.Naming == VertexNaming.Ids && vertexOf is not null)
            NoteIslands(file, ids, vertexOf);
        if (file.Map is { } layer)
            map = new JoinedMap(layer, [.. Enumerable.Range(0, layer.Shapes.Length).Select(f =>
                file.VertexOfFeature?[f] ?? f).Select(v => vertexOf?[v] ?? v)]);
        points ??= _filePoints?.Count == ids.Count ? _filePoints.Moved(vertexOf) : null;
        var graph = file.Build(ids.Count, vertexOf, vertex => ids[vertex], _options);
        return new Dataset(graph, ids, rows, values) { Points = points, Map = map };
    }

    private void NoteIslands(GraphFile file, IdIndex ids, int[] vertexOf)
    {
        bool[] named = new bool[ids.Count];
        foreach (int vertex in vertexOf)
            named[vertex] = true;
        if (named.AsSpan().Count(false) is > 0 and var islands)
            _options.Note($"{_table.Name}: {Phrase.Count(islands, "id")} not in {file.Name}, kept as islands: "
                + $"{Phrase.List(ids.All().Where((_, vertex) => !named[vertex]), 5)}.");
    }

    private bool IsPartOfGraph(string path) => Path.GetFullPath(path) is var full && Path.GetFullPath(_request.Graph) is var graph
        && (full == graph
            || (InputFile.ExtensionOf(graph) == ".shp" && InputFile.ExtensionOf(full) == ".dbf" && full[..^4] == graph[..^4]));

    /// <summary>Points in a file of their own make a graph that is joined to the values like any other.</summary>
    private (GraphFile, PointSet) ReadPointsApart(string path)
    {
        if (_source.Neighbours is null)
            throw new InputException(
                $"--coords {path} is a file, which only --graph knn:K can use. Name columns of the table instead.");
        var apart = Dataset.Load(_request with { Values = path, Id = null, Columns = [], Named = [], GraphOnly = true },
            _options with { Header = null });
        bool named = apart.Rows.Ids is not null;
        var file = new GraphFile(path, named ? apart.Ids : IdIndex.Range(1, apart.Ids.Count), apart.Graph.List, new LineMap());
        return (file with { Naming = named ? VertexNaming.Ids : VertexNaming.Places }, apart.Points!);
    }

    private int[] CoordinateColumns()
    {
        if (_request.CoordinatesFile is null && _request.Coordinates.Count > 0)
            return [.. _request.Coordinates.Select(_table.Require)];
        if (_source.Neighbours is null || _filePoints is not null || _tableMap is not null)
            return [];
        int[] found = PointSet.FindColumns(_table) ?? (_request.CoordinatesFile is null
            ? throw new InputException(
                $"--graph {_request.Graph} needs positions. Give --coords X,Y with columns from {Phrase.List(_table.Columns)}.")
            : [.. Enumerable.Range(0, _table.Columns.Length).Where(column =>
                column != _table.Find("id") && !_table.IsText(column) && !_table.IsRowNames(column))]);
        _options.Note(
            $"{_table.Name}: the coordinates are read from {Phrase.List(found.Select(column => _table.Columns[column]))}.");
        return found.Length > 0
            ? found
            : throw InputException.In(_table.Name, "no column holds coordinates. Add two columns of numbers.");
    }

    /// <summary>The column of ids, or -1. A graph file with attributes takes the matching one for its ids.</summary>
    private int ChooseId(List<int> free, bool spare)
    {
        int id = _request.Id is { } asked ? _table.Require(asked) : -1;
        if (UsesOwnAttributes)
        {
            id = id >= 0 ? id : AttributeJoin.OwnKey(_file!, _options);
            _file = id < 0 ? _file : AttributeJoin.Rekey(_file!, id, _options) with { Naming = VertexNaming.Areas };
        }
        else if (_file?.Attributes is not null && (spare || id >= 0))
        {
            (_file, id) = AttributeJoin.Choose(_file, _table, id, free);
        }
        else if (id < 0 && spare)
        {
            id = IdColumn.Find(_table, _file, free);
        }

        return id;
    }

    private int[] NumericColumns(List<int> free)
    {
        var skipped = free.FindAll(column => _table.IsRowNames(column) || _table.IsText(column) || _table.IsBlank(column));
        if (free.Count - skipped.Count > 1 && free.FindAll(column => !skipped.Contains(column) && IsLabel(column)) is var labels
            && labels.Count < free.Count - skipped.Count)
        {
            skipped.AddRange(labels);
        }

        int[] values = [.. free.FindAll(column => !skipped.Contains(column))];
        if (values.Length == 0)
        {
            // Reading a column of text names the line and the cell at fault.
            free.RemoveAll(_table.IsRowNames);
            return free.Count > 0 && !UsesOwnAttributes ? [free[^1]] : throw InputException.In(
                _table.Name, $"no column of numbers is left for values among {Phrase.List(_table.Columns)}. "
                    + "Name one with --columns, or give another table with --values.");
        }

        if (skipped.Count > 0)
            _options.Note($"{_table.Name}: left out {Phrase.Count(skipped.Count, "column")} of text, codes, row names or nothing: "
                + $"{Phrase.List(skipped.Select(column => _table.Columns[column]))}.");
        if (values.Length > 1)
            _options.Note($"{_table.Name}: fitting {values.Length} columns together: "
                + $"{Phrase.List(values.Select(column => _table.Columns[column]))}. --columns chooses others.");
        return values;
    }

    /// <summary>Whether a column of digits holds codes, or the numbers that a chain or a grid gives its vertices.</summary>
    private bool IsLabel(int column) => Heading.Key(_table.Columns[column]) is "geoid" or "fips"
        || (_table.IsPadded(column) && _table.Sample.TrueForAll(row => row[column].Length == _table.Sample[0][column].Length))
        || (column == 0 && _file is null && _source.Neighbours is null && _table.Sample.Count >= 10 && _table.Counts(column));

    /// <summary>
    /// Without ids a row's place is all that names it, so an empty row counts unless the graph's size says otherwise.
    /// </summary>
    private TableData ReadRows(int id, int[] columns)
    {
        long? expected = _file?.Ids.Count ?? _source.VertexCount;
        var rows = TableData.Read(_table, id, columns);
        if (id < 0 && rows.EmptyRows > 0 && rows.RowCount != expected)
        {
            _options.Note($"{_table.Name}: "
                + $"{Phrase.Count(rows.EmptyRows, "empty row")} read as missing values, because the rows have no ids.");
            rows = TableData.Read(_table, id, columns, keepEmpty: true);
        }

        if (id < 0 && _table.Header is null && _options.Header is null && rows.RowCount - 1 == expected
            && Enumerable.Range(0, _table.Columns.Length).All(column => _table.Sample[0][column] == $"{column}"))
        {
            throw rows.Fault(0,
                $"{Phrase.List(_table.Sample[0].Cells)} may be data, or the header that pandas writes: the graph has "
                + "one vertex less than the table has rows. Give --header yes or --header no.");
        }

        return rows.RowCount > 0
            ? rows
            : throw InputException.In(_table.Name, "the table has no rows of data. Check that it is the right file.");
    }
}
