namespace DistributedGfl.Cli;

/// <summary>The options that name a graph and a table, and the loading of both.</summary>
internal sealed class DataFlags(Command command)
{
    private readonly Option<string> _graph =
        command.Text("--graph", "G", "A graph file or a map; chain; grid:RxC or grid:AxBxC; knn:K with --coords", required: true);
    private readonly Option<string> _values =
        command.Text("--values", "FILE", "The table of values [default: the map's own attributes]");
    private readonly Option<string> _id =
        command.Text("--id", "COL", "The column of ids [default: one named id, or the one that matches the graph]");
    private readonly Option<string> _columns =
        command.Text("--columns", "A,B", "The columns to fit [default: all that no option names]");
    private readonly Option<string> _coords =
        command.Text("--coords", "X,Y", "The columns (or a file) of coordinates, for knn:K and for pictures");

    /// <summary>The files that will be read.</summary>
    public string?[] Inputs(ParseResult parsed) => [parsed.GetValue(_graph), parsed.GetValue(_values), Request(parsed).CoordinatesFile];

    public DatasetRequest Request(ParseResult parsed) => new(parsed.GetRequiredValue(_graph), parsed.GetValue(_values))
    {
        Id = parsed.GetValue(_id),
        Columns = parsed.Names(_columns),
        Coordinates = parsed.Names(_coords),
    };
}
