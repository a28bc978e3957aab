namespace DistributedGfl.Cli;

/// <summary>The options that settle how files are read, for every command that reads a table or a graph.</summary>
internal sealed class ReadFlags(Command command)
{
    private readonly Option<string> _duplicates =
        command.Text("--duplicates", "sum|mean|max", "The weight of a pair that is listed with different weights");
    private readonly Option<string> _edgeEnds =
        command.Text("--edge-columns", "A,B", "The columns of an edge list that hold the two ends [default: found]");
    private readonly Option<string> _edgeWeight =
        command.Text("--edge-weight", "COL|none", "The column or attribute of edge weights [default: one named weight]");
    private readonly Option<string> _contiguity =
        command.Text("--contiguity", "queen|rook", "Areas are neighbours if they share a point, or a line [default: queen]");
    private readonly Option<string> _mapId =
        command.Text("--map-id", "NAME", "The attribute of a map or GraphML file that holds the ids [default: found]");
    private readonly Option<string> _layer =
        command.Text("--layer", "NAME", "The layer of a TopoJSON or zip file [default: the largest]");
    private readonly Option<string> _distance =
        command.Text("--distance", "planar|sphere", "Whether coordinates are latitude and longitude [default: by their names]");
    private readonly Option<string> _knnWeights =
        command.Text("--knn-weights", "none|inverse|gaussian", "How an edge of knn:K weakens with distance [default: none]");
    private readonly Option<string> _graphFormat =
        command.Text("--graph-format", "NAME", $"One of {string.Join(", ", GraphFormats.Names)} [default: found]");
    private readonly Option<string> _sheet =
        command.Text("--sheet", "NAME", "The sheet of a workbook [default: the first with a table]");
    private readonly Option<string> _header =
        command.Text("--header", "yes|no", "Whether the table has a header [default: found]");
    private readonly Option<string> _graphHeader =
        command.Text("--graph-header", "yes|no", "Whether the edge list has a header [default: found]");
    private readonly Option<string> _firstId =
        command.Text("--first-id", "0|1", "The number of the first row of a table without ids [default: found]");
    private readonly Option<string> _decimal = command.Text("--decimal", "point|comma", "The decimal mark [default: found]");
    private readonly Option<string> _encoding =
        command.Text("--encoding", "NAME", "The code page of text that is not Unicode [default: windows-1252]");

    public ReadOptions Read(ParseResult parsed, Terminal terminal) => new()
    {
        Note = terminal.Note,
        Cancellation = terminal.Interrupt,
        Duplicates = parsed.Place(_duplicates) switch
        {
            0 => DuplicateEdges.Sum,
            1 => DuplicateEdges.Mean,
            2 => DuplicateEdges.Max,
            _ => DuplicateEdges.Refuse,
        },
        EdgeEnds = parsed.Names(_edgeEnds) switch
        {
            [] => null,
            [_, _] and var ends => ends,
            _ => throw Flag.Bad(_edgeEnds, parsed.GetRequiredValue(_edgeEnds), "two columns with a comma between them"),
        },
        EdgeWeight = parsed.GetValue(_edgeWeight),
        Rook = parsed.Place(_contiguity) == 1,
        MapId = parsed.GetValue(_mapId),
        Layer = parsed.GetValue(_layer),
        Degrees = parsed.Place(_distance) is { } distance ? distance == 1 : null,
        DistanceWeights = (DistanceWeights)(parsed.Place(_knnWeights) ?? 0),
        GraphFormat = parsed.GetValue(_graphFormat) is not { } format ? null
            : GraphFormats.Names.Contains(format)
                ? format
                : throw Flag.Bad(_graphFormat, format, $"one of {string.Join(", ", GraphFormats.Names)}"),
        Sheet = parsed.GetValue(_sheet),
        Header = parsed.Place(_header) is { } header ? header == 0 : null,
        GraphHeader = parsed.Place(_graphHeader) is { } graphHeader ? graphHeader == 0 : null,
        FirstId = parsed.Place(_firstId),
        DecimalMark = parsed.Place(_decimal) is { } mark ? ".,"[mark] : null,
        Encoding = parsed.GetValue(_encoding),
    };
}
