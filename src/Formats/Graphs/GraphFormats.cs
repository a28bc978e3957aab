namespace DistributedGfl.Formats;

/// <summary>Tells the format of a graph file, and reads it.</summary>
internal static class GraphFormats
{
    /// <summary>A format is chosen by --graph-format; else by its content, if that proves it; else by its extension.</summary>
    private static readonly Format[] Formats =
    [
        new("gal", [".gal"], (file, options) => WeightsFileReader.ReadGal(new TextFile(file, options))),
        new("gwt", [".gwt", ".kwt"], (file, options) => WeightsFileReader.ReadGwt(new TextFile(file, options))),
        new("mtx", [".mtx", ".mm"], (file, options) => MatrixMarketFile.ReadGraph(new TextFile(file, options))),
        new("metis", [".graph", ".metis", ".chaco"], (file, options) => MetisReader.Read(new TextFile(file, options))),
        new("dimacs", [".gr", ".dimacs", ".col", ".clq"], (file, options) => DimacsReader.Read(new TextFile(file, options))),
        new("graphml", [".graphml"], (file, options) => GraphMLReader.Read(file, options)),
        new("map", [], (file, options) => MapLayer.Read(file, options).ToGraph(options)),
        new("matrix", [], (file, options) => WeightMatrixReader.Read(WeightMatrixReader.Open(SheetOf(file, options)))),
        new("edges", [], ReadEdges),
    ];

    public static string[] Names => Array.ConvertAll(Formats, format => format.Name);

    public static GraphFile Read(InputFile file, ReadOptions options)
    {
        ForeignFormats.RefuseBinary(file);
        options = options with { WantsEdges = true };
        var text = SheetFormats.IsBinary(file) || ShapefileReader.Recognises(file) || options.GraphFormat is not null
            ? null
            : new TextFile(file, options);
        string? name = options.GraphFormat ?? (ShapefileReader.Recognises(file) ? "map" : text is null ? null : Marked(text))
            ?? Array.Find(Formats, format => format.Extensions.Contains(file.Extension))?.Name
            ?? (text is null ? null : Unmarked(text));
        if (name is not null)
            return Array.Find(Formats, format => format.Name == name)!.Read(file, options);
        ForeignFormats.RefuseGraph(file);

        // Trying a reading must leave no notes behind.
        var sheet = text is null ? SheetFormats.Open(file, options) : Sheet.Of(text, mayBeOneColumn: false);
        var quiet = sheet with { Options = options with { Note = _ => { } } };
        var edges = EdgeListReader.Open(quiet);
        bool square = options.EdgeEnds is null && !EdgeColumns.AreNamedIn(edges.Header)
            && edges.Sample.Count <= edges.Columns.Length + 1 && WeightMatrixReader.Recognises(WeightMatrixReader.Open(quiet));
        if (!square)
            return EdgeListReader.Read(EdgeListReader.Open(sheet));
        options.Note($"{file.Name} is read as a square matrix of weights. If it is an edge list, give --graph-format edges.");
        return WeightMatrixReader.Read(WeightMatrixReader.Open(sheet));
    }

    private static GraphFile ReadEdges(InputFile file, ReadOptions options) =>
        SheetOf(file, options) is var sheet && sheet.Text is { } text && NetworkXReader.Recognises(text)
            ? NetworkXReader.Read(text)
            : EdgeListReader.Read(EdgeListReader.Open(sheet));

    private static Sheet SheetOf(InputFile file, ReadOptions options) =>
        SheetFormats.IsBinary(file)
            ? SheetFormats.Open(file, options)
            : Sheet.Of(new TextFile(file, options), mayBeOneColumn: false);

    private static string? Marked(TextFile text) => text.FirstLine switch
    {
        var line when line.StartsWith("%%MatrixMarket", StringComparison.OrdinalIgnoreCase) => "mtx",
        _ when text.IsXml => "graphml",
        _ when text.IsJson => "map",
        _ when NetworkXReader.Recognises(text) => "edges",
        _ => DimacsReader.Recognises(text) ? "dimacs" : null,
    };

    /// <summary>A pipe has no extension, but no edge list begins with one number, or with "0 n layer id-column".</summary>
    private static string? Unmarked(TextFile text)
    {
        string[][] lines =
            [.. text.Opening.Take(2).Select(line => line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))];
        if (lines is not [var header, { Length: 2 or 3 } next] || text.FirstLine.AsSpan().ContainsAny(",;"))
            return null;
        bool counts = header is [var count]
            ? Numerals.TryParseDigits(count, out _)
            : header is ["0", _, _, .., var id] && !Numerals.IsNumber(id);
        return !counts ? null : next.Length == 2 ? "gal" : "gwt";
    }

    private sealed record Format(string Name, string[] Extensions, Func<InputFile, ReadOptions, GraphFile> Read);
}
