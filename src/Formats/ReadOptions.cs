namespace DistributedGfl.Formats;

/// <summary>What settles a file that could be read in two ways. Whatever is null is found from the file.</summary>
internal sealed record ReadOptions
{
    /// <summary>Receives a sentence for whatever was merged, skipped or guessed.</summary>
    public Action<string> Note { get; init; } = _ => { };

    /// <summary>The name or number of the code page of text that has no byte-order mark.</summary>
    public string? Encoding { get; init; }

    /// <summary>The decimal mark, a point or a comma.</summary>
    public char? DecimalMark { get; init; }

    /// <summary>Whether the table of values begins with the names of its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>Whether an edge list or a weight matrix begins with the names of its columns.</summary>
    public bool? GraphHeader { get; init; }

    /// <summary>The column or attribute that holds edge weights, or "none".</summary>
    public string? EdgeWeight { get; init; }

    /// <summary>The two columns of an edge list that hold the ends.</summary>
    public string[]? EdgeEnds { get; init; }

    /// <summary>Whether a graph is being read, which decides between the sheets of a workbook.</summary>
    public bool WantsEdges { get; init; }

    /// <summary>The number of the first row of a table that has no ids.</summary>
    public int? FirstId { get; init; }

    /// <summary>One of <see cref="GraphFormats.Names"/>.</summary>
    public string? GraphFormat { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The object of a TopoJSON file, or the shapefile in a zip archive.</summary>
    public string? Layer { get; init; }

    /// <summary>The attribute of a map or a GraphML file that holds the ids.</summary>
    public string? MapId { get; init; }

    /// <summary>Whether areas are neighbours only if they share a line, and not just a point.</summary>
    public bool Rook { get; init; }

    /// <summary>Whether coordinates are latitude and longitude.</summary>
    public bool? Degrees { get; init; }

    public DistanceWeights DistanceWeights { get; init; }

    public DuplicateEdges Duplicates { get; init; }

    /// <summary>The most threads to parse with.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    public CancellationToken Cancellation { get; init; }
}
