namespace DistributedGfl.Cli;

/// <summary>The options that ask for a fit's regions and duals.</summary>
internal sealed class DetailFlags(Command command)
{
    private readonly Option<string> _regions =
        command.Text("--region-table", "FILE", "A row for each region: its size, its values and its members");
    private readonly Option<string> _duals =
        command.Text("--duals", "FILE", "A row for each edge: the dual that flows from its source to its target");

    public Details Claim(ParseResult parsed, Outputs outputs) =>
        new(Outputs.Delimited(outputs.Claim(parsed, _regions)), Outputs.Delimited(outputs.Claim(parsed, _duals)));
}

/// <summary>The files of --region-table and --duals.</summary>
internal sealed record Details(OutputFile? Regions, OutputFile? Duals)
{
    public SolverOptions Complete(SolverOptions options) => Duals is null ? options : options with { KeepDuals = true };

    public void Write(Outputs outputs, FitLabels labels, Graph graph, Solution solution)
    {
        if (Regions is not null)
            outputs.WriteTable(Regions, csv => WriteRegions(csv, labels, solution));
        if (Duals is not null)
            outputs.WriteTable(Duals, csv => WriteDuals(csv, labels, graph, solution));
    }

    private static string[] Columns(FitLabels labels, params string[] others)
    {
        var taken = new HashSet<string>(others, StringComparer.OrdinalIgnoreCase);
        return [.. labels.Columns.Select(name => FitLabels.Unused(name, taken))];
    }

    private static void WriteRegions(CsvWriter csv, FitLabels labels, Solution solution)
    {
        csv.Row(["region", "size", .. Columns(labels, "region", "size", "members"), "members"]);
        foreach (var members in Enumerable.Range(0, solution.Regions.Length).GroupBy(v => solution.Regions.Span[v]))
        {
            csv.Whole(members.Key);
            csv.Whole(members.Count());
            foreach (double value in solution.Values.Span.Slice(members.First() * solution.Width, solution.Width))
                csv.Number(value);
            csv.Row(string.Join(';', members.Select(v => labels.Ids[v])));
        }
    }

    private static void WriteDuals(CsvWriter csv, FitLabels labels, Graph graph, Solution solution)
    {
        csv.Row(["source", "target", .. Columns(labels, "source", "target")]);
        foreach (var (e, edge) in graph.Edges.Index())
        {
            csv.Id(labels.Ids, edge.Source);
            csv.Id(labels.Ids, edge.Target);
            foreach (double dual in solution.Duals.Span.Slice(e * solution.Width, solution.Width))
                csv.Number(dual);
            csv.EndRow();
        }
    }
}
