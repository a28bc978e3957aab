namespace DistributedGfl.Cli;

/// <summary>The options that settle how files are read, for every command that reads a table or a graph.</summary>
internal sealed class ReadFlags(Command command)
{
    private readonly Option<string> _duplicates = command.Text("--duplicates", "sum|mean|max", "The weight of a pair that is listed with different weights");
    private readonly Option<string> _edgeWeight = command.Text("--edge-weight", "COL|none", "The column or attribute of edge weights [default: one named weight]");
    private readonly Option<string> _header = command.Text("--header", "yes|no", "Whether the table has a header [default: found]");
    private readonly Option<string> _graphHeader = command.Text("--graph-header", "yes|no", "Whether the edge list has a header [default: found]");
    private readonly Option<string> _firstId = command.Text("--first-id", "0|1", "The number of the first row of a table without ids [default: found]");
    private readonly Option<string> _decimal = command.Text("--decimal", "point|comma", "The decimal mark [default: found]");
    private readonly Option<string> _encoding = command.Text("--encoding", "NAME", "The code page of text that is not Unicode [default: windows-1252]");

    public ReadOptions Read(ParseResult parsed, Terminal terminal) => new()
    {
        Note = terminal.Note,
        Cancellation = terminal.Interrupt,
        Duplicates = parsed.Place(_duplicates) switch { 0 => DuplicateEdges.Sum, 1 => DuplicateEdges.Mean, 2 => DuplicateEdges.Max, _ => DuplicateEdges.Refuse },
        EdgeWeight = parsed.GetValue(_edgeWeight),
        Header = parsed.Place(_header) is { } header ? header == 0 : null,
        GraphHeader = parsed.Place(_graphHeader) is { } graphHeader ? graphHeader == 0 : null,
        FirstId = parsed.Place(_firstId),
        DecimalMark = parsed.Place(_decimal) is { } mark ? ".,"[mark] : null,
        Encoding = parsed.GetValue(_encoding),
    };
}
