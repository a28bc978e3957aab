namespace DistributedGfl.Cli;

/// <summary>The options that say where a fit and its summary go.</summary>
internal sealed class OutputFlags(
    Command command, string main = "The fit, as .csv, .tsv, .parquet or .geojson [default: CSV on standard output]")
{
    private readonly Option<string> _out = command.Text("--out", "FILE", main);
    private readonly Option<bool> _json = Json(command);
    private readonly Option<bool> _exactIds = ExactIds(command);

    public static Option<bool> Json(Command command) =>
        command.Switch("--json", "Prints the summary, and nothing else, on standard output");

    public static Option<string> Trace(Command command) =>
        command.Text("--trace", "FILE", "A CSV file of iteration, objective, bound and seconds");

    public static Option<bool> ExactIds(Command command) =>
        command.Switch("--exact-ids", "Writes ids as given, even those that a spreadsheet would run as formulas");

    /// <summary>Checks the outputs before the work begins.</summary>
    public Outputs Claim(ParseResult parsed, string?[] inputs, Terminal terminal) =>
        new Outputs(inputs, terminal) { Json = parsed.GetValue(_json), ExactIds = parsed.GetValue(_exactIds) }.ClaimMain(parsed, _out);
}
