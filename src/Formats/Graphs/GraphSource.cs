namespace DistributedGfl.Formats;

/// <summary>What --graph names: a file, or a rule that joins the rows of a table by their order or their positions.</summary>
internal sealed class GraphSource
{
    private readonly string _text;
    private readonly int[]? _shape;

    private GraphSource(string text, GraphFile? file = null, int[]? shape = null) => (_text, File, _shape) = (text, file, shape);

    /// <summary>The file's content, or null for a rule.</summary>
    public GraphFile? File { get; }

    /// <summary>The K of knn:K.</summary>
    public int? Neighbours { get; private init; }

    /// <summary>The number of vertices, unless the table decides it.</summary>
    public long? VertexCount =>
        File?.Ids.Count ?? _shape?.Aggregate(1L, (cells, length) => Math.Min(cells * length, int.MaxValue));

    public static bool IsRule(string text) =>
        text == "chain" || text.StartsWith("grid:", StringComparison.Ordinal)
            || text.StartsWith("knn:", StringComparison.Ordinal);

    public static GraphSource Open(string text, ReadOptions options)
    {
        if (!IsRule(text))
            return new GraphSource(text, GraphFormats.Read(InputFile.At(text, options.Cancellation), options));
        if (text == "chain")
            return new GraphSource(text);
        if (text.StartsWith("knn:", StringComparison.Ordinal))
        {
            return int.TryParse(text[4..], out int k) && k > 0
                ? new GraphSource(text) { Neighbours = k }
                : throw new InputException($"--graph {Phrase.Quote(text)} has no number of neighbours. Give one, as in knn:5.");
        }

        int[] shape = Array.ConvertAll(text[5..].Split('x', 'X'), axis => int.TryParse(axis, out int length) ? length : 0);
        return shape.Min() > 0
            ? new GraphSource(text, shape: shape)
            : throw new InputException(
                $"--graph {Phrase.Quote(text)} is not a grid. Give its sides, as in grid:480x640 or grid:20x30x40.");
    }

    /// <summary>Says which options have no meaning for this kind of graph.</summary>
    public void NoteIdleOptions(ReadOptions options)
    {
        Idle("--contiguity", options.Rook && File?.Map is null);
        Idle("--map-id", options.MapId is not null && File?.Attributes is null);
        Idle("--knn-weights", options.DistanceWeights != DistanceWeights.None && Neighbours is null);
        Idle("--edge-weight", options.EdgeWeight is not (null or "none") && File is not { Map: null, ListsBothWays: false });
        Idle("--edge-columns", options.EdgeEnds is not null && File is not { Attributes: null, ListsBothWays: false });

        void Idle(string option, bool idle)
        {
            if (idle)
                options.Note($"{option} has no effect on --graph {_text}.");
        }
    }

    /// <summary>The graph on vertices that are named elsewhere, such as the columns of a design matrix.</summary>
    /// <param name="ids">The names of the vertices. A file may also number them from 0 or from 1.</param>
    /// <param name="owner">The file that names them.</param>
    /// <param name="options">What to do with repeated pairs, and where notes go.</param>
    public Graph On(IdIndex ids, string owner, ReadOptions options)
    {
        if (File is not null)
            return Join.ByIdsOrPlaces(File, ids, owner, options);
        if (Neighbours is not null)
            throw new InputException(
                $"--graph {_text} needs a table of positions, which this command has none of. Make an edge list with gfl graph.");
        if (VertexCount is { } cells && cells != ids.Count)
            throw InputException.In(owner, $"--graph {_text} has {Phrase.Count(cells, "cell")}, "
                + $"but there are values for {ids.Count:N0}. Make the two agree.");
        return _shape is null ? Graph.Chain(ids.Count) : Graph.Grid(_shape);
    }

    /// <summary>The graph with its own ids, when there is no table.</summary>
    public (Graph Graph, IdIndex Ids) Alone(ReadOptions options)
    {
        NoteIdleOptions(options);
        if (File is not { } file)
        {
            long cells = VertexCount
                ?? throw new InputException($"--graph {_text} is made from the rows of a table. Name it with --values.");
            Limits.RequireGraphMemory($"--graph {_text}", cells, cells * _shape!.Length);
            return (Graph.Grid(_shape), IdIndex.Range(options.FirstId ?? 0, (int)cells));
        }

        if (file.Attributes is not null && AttributeJoin.OwnKey(file, options) is >= 0 and var key)
            file = AttributeJoin.Rekey(file, key, options);
        else if (file.Map is not null)
            options.Note($"{file.Name}: the features are numbered from 1. --map-id takes their ids from an attribute.");
        if (file.WithoutFirstLine is not null)
            options.Note($"{file.Name}: the first line, {Phrase.List([file.Ids[0], file.Ids[1]])}, is read as an edge. "
                + "If it is a header, give --graph-header yes.");
        return (file.Build(file.Ids.Count, null, vertex => file.Ids[vertex], options), file.Ids);
    }
}
