namespace DistributedGfl.Cli;

/// <summary>gfl graph: describes any graph, and converts it to a CSV edge list.</summary>
internal sealed class GraphCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Describes a graph, and converts it to a CSV edge list with each edge once.

        Example:
          gfl graph --graph counties.shp --map-id GEOID --contiguity rook --out edges.csv
        """;

    private readonly DataFlags _data = new(command);
    private readonly ReadFlags _read = new(command);
    private readonly Option<string> _out = command.Text("--out", "FILE", "The edge list, or - for standard output");
    private readonly Option<bool> _json = command.Switch("--json", "Prints the description as JSON");
    private readonly Option<bool> _exactIds = OutputFlags.ExactIds(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("graph", Description);
        return command.Does(new GraphCommand(command, terminal).Run);
    }

    private static string ToJson(Graph graph, GraphFacts facts) => FormattableString.Invariant($$$"""
        {"vertices": {{{facts.Vertices}}}, "edges": {{{facts.Edges}}}, "components": {{{facts.Components}}},
        "largest-component": {{{facts.LargestComponent}}}, "islands": {{{facts.Islands.Length}}}, "merged": {{{graph.Repeats}}},
        "self-loops": {{{graph.SelfLoops}}}, "degree": {"min": {{{facts.LeastDegree}}}, "median": {{{facts.MedianDegree}}},
        "mean": {{{Summary.Json(facts.MeanDegree)}}}, "max": {{{facts.MostDegree}}}}}
        """).ReplaceLineEndings(" ");

    private static string ToText(Graph graph, IdIndex ids, GraphFacts facts)
    {
        var weights = graph.List.Weights?.Take(graph.EdgeCount).DefaultIfEmpty(1) ?? [1];
        string islands = facts.Islands.Length > 0 ? ": " + Phrase.List(facts.Islands.Select(vertex => ids[vertex]), 8) : "";
        return FormattableString.Invariant($"""
            vertices    {facts.Vertices}
            edges       {facts.Edges}
            components  {facts.Components}, the largest of {Phrase.Count(facts.LargestComponent, "vertex", "vertices")}
            islands     {facts.Islands.Length}{islands}
            degree      {facts.LeastDegree} to {facts.MostDegree}, median {facts.MedianDegree}, mean {facts.MeanDegree:0.##}
            weights     {(weights.Min() == weights.Max() ? "all" : $"{Phrase.Number(weights.Min())} to")} {weights.Max()}
            merged      {Phrase.Count(graph.Repeats, "repeated listing")}, {Phrase.Count(graph.SelfLoops, "self-loop")}
            """);
    }

    private ExitCode Run(ParseResult parsed)
    {
        bool piped = parsed.GetValue(_out) == "-";
        var outputs = new Outputs(_data.Inputs(parsed), terminal);
        var file = piped ? null : Outputs.Delimited(outputs.Claim(parsed, _out));
        var (graph, ids) = Load(_data.Request(parsed), _read.Read(parsed, terminal));
        if (piped)
            Write(terminal.Output);
        file?.Write(Write);
        var facts = GraphFacts.Of(graph);
        if (facts.Islands.Length > 0 && (piped || file is not null))
            terminal.Note($"an edge list cannot show {Phrase.Count(facts.Islands.Length, "island")}; a row in the table of "
                + "values brings each back.");
        string description = parsed.GetValue(_json) ? ToJson(graph, facts) : ToText(graph, ids, facts);
        if (piped)
            terminal.Error.WriteLine(description);
        else
            terminal.Print(description);
        return ExitCode.Success;

        void Write(Stream stream) =>
            outputs.NoteGuarded(EdgeCsv.Write(stream, graph, ids, parsed.GetValue(_exactIds), Outputs.SeparatorOf(file)));
    }

    private static (Graph, IdIndex) Load(DatasetRequest request, ReadOptions options)
    {
        request = request with { Values = request.Values ?? request.CoordinatesFile, GraphOnly = true };
        if (request.Values is null)
            return GraphSource.Open(request.Graph, options).Alone(options with { MapId = options.MapId ?? request.Id });
        var data = Dataset.Load(request, options);
        return (data.Graph, data.Ids);
    }
}
