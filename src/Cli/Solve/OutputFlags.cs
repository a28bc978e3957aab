namespace DistributedGfl.Cli;

/// <summary>The options that say where a fit and its summary go.</summary>
internal sealed class OutputFlags(Command command, string main = "The fit, as .csv, .tsv, .parquet or .geojson [default: CSV on standard output]")
{
    private readonly Option<string> _out = command.Text("--out", "FILE", main);
    private readonly Option<bool> _json = command.Switch("--json", "Prints the summary, and nothing else, on standard output");
    private readonly Option<bool> _exactIds = ExactIds(command);

    public static Option<bool> ExactIds(Command command) =>
        command.Switch("--exact-ids", "Writes ids as given, even those that a spreadsheet would run as formulas");

    /// <summary>Checks the outputs before the work begins.</summary>
    public Outputs Claim(ParseResult parsed, IEnumerable<string> inputs, Terminal terminal)
    {
        var outputs = new Outputs(inputs, terminal) { Json = parsed.GetValue(_json), ExactIds = parsed.GetValue(_exactIds) };
        if (parsed.GetValue(_out) != "-")
            outputs.Fit = outputs.Claim(parsed, _out);
        else if (outputs.Json)
            throw new InputException("--json and --out - both want standard output. Give --out a file.");
        return outputs;
    }
}
