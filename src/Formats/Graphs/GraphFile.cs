namespace DistributedGfl.Formats;

/// <summary>How a file names its vertices, which decides how it is joined to a table.</summary>
internal enum VertexNaming
{
    /// <summary>By ids: each must have a row.</summary>
    Ids,

    /// <summary>By their places, counted from 1.</summary>
    Places,

    /// <summary>As areas of a map, which need not all have a row.</summary>
    Areas,
}

/// <summary>A graph as its file lists it, before it is joined to a table and its edges are merged.</summary>
/// <param name="Name">The file.</param>
/// <param name="Ids">The file's own vertices.</param>
/// <param name="Edges">The listings, whose ends are places in <paramref name="Ids"/>.</param>
/// <param name="Lines">The line of each listing.</param>
internal sealed record GraphFile(string Name, IdIndex Ids, EdgeList Edges, LineMap Lines)
{
    public VertexNaming Naming { get; init; }

    /// <summary>The column of ids that the file's header names.</summary>
    public string? IdColumn { get; init; }

    /// <summary>A row for each vertex, if the file holds attributes.</summary>
    public Table? Attributes { get; init; }

    /// <summary>The shapes, if the file is a map.</summary>
    public MapLayer? Map { get; init; }

    /// <summary>The place in <see cref="Ids"/> of each row of <see cref="Attributes"/>, or null if they are the same.</summary>
    public int[]? VertexOfFeature { get; init; }

    /// <summary>
    /// The other reading, if the first listing may be a header with unusual names: nothing else mentions its two ends.
    /// </summary>
    public Func<GraphFile>? WithoutFirstLine { get; init; }

    /// <summary>Whether the format lists each edge from both ends, so that repeats are no news.</summary>
    public bool ListsBothWays { get; init; }

    /// <summary>Moves each end to its vertex, merges repeated pairs, and uses the listings up.</summary>
    /// <param name="vertexCount">The number of vertices.</param>
    /// <param name="vertexOf">The vertex of each of the file's ids, or null if they are the same.</param>
    /// <param name="idOf">The id of a vertex, for messages.</param>
    /// <param name="options">What to do with repeats, and where notes go.</param>
    public Graph Build(int vertexCount, int[]? vertexOf, Func<int, string> idOf, ReadOptions options)
    {
        if (vertexCount == 0)
            throw InputException.In(Name, "the graph has no vertices. Check that it is the right file.");
        if (vertexOf is not null)
            MoveEnds(vertexOf);
        Graph graph;
        try
        {
            graph = Graph.Adopt(vertexCount, Edges, options.Duplicates);
        }
        catch (ConflictingWeightsException e)
        {
            throw Fault(e.Second,
                $"the pair {Phrase.Quote(idOf(e.Edge.Source))}, {Phrase.Quote(idOf(e.Edge.Target))} has the weight "
                + $"{Phrase.Number(e.OtherWeight)} here and {Phrase.Number(e.Edge.Weight)} on line {Lines[e.First]}. "
                + "Give --duplicates sum, mean or max, or --edge-weight none.");
        }
        catch (ArgumentException e)
        {
            throw InputException.In(Name, e.Message, e);
        }

        if (Map is not null)
            return graph;
        if (graph.Repeats > 0 && !(ListsBothWays && graph.Repeats == graph.EdgeCount && options.Duplicates != DuplicateEdges.Sum))
        {
            options.Note($"{Name}: merged {Phrase.Count(graph.Repeats, "listing")} of a pair that was already listed."
                + (options.Duplicates == DuplicateEdges.Sum ? " Different weights were added; listings that agree count once." : ""));
        }

        if (graph.SelfLoops > 0)
            options.Note($"{Name}: skipped {Phrase.Count(graph.SelfLoops, "self-loop")}.");
        return graph;
    }

    public void MoveEnds(int[] vertexOf)
    {
        var (sources, targets, _, count) = Edges;
        for (int e = 0; e < count; e++)
            (sources[e], targets[e]) = (vertexOf[sources[e]], vertexOf[targets[e]]);
    }

    /// <summary>An error at the first listing that names a vertex.</summary>
    public InputException FaultAtVertex(int vertex, string fault)
    {
        for (int e = 0; e < Edges.Count; e++)
        {
            if (Edges.Sources[e] == vertex || Edges.Targets[e] == vertex)
                return Fault(e, fault);
        }

        return InputException.In(Name, fault);
    }

    private InputException Fault(int listing, string fault) =>
        Lines[listing] is > 0 and var line ? InputException.At(Name, line, fault) : InputException.In(Name, fault);
}
