namespace DistributedGfl.Cli;

/// <summary>The options that gfl regress, gfl code and gfl image share, and the course that all three take.</summary>
internal sealed class StructuredFlags
{
    private const string FromZero = "a number from 0 to 1e100";

    private readonly Command _command;
    private readonly Option<string> _lambda, _sparsity, _out, _trace, _cluster;
    private readonly Option<bool> _json;
    private readonly SolverFlags _solver;

    public StructuredFlags(Command command, string lambda, string output)
    {
        _command = command;
        _lambda = command.Text("--lambda", "L", lambda, required: true);
        _sparsity = command.Text("--sparsity", "S", "Adds S times the l1 norm of the fit, which makes values exactly zero");
        _solver = new SolverFlags(command);
        foreach (var option in command.Options.Where(option => option.Name is "--method" or "--rho" or "--partitions").ToList())
            command.Options.Remove(option);
        _out = command.Text("--out", "FILE", output);
        _json = command.Switch("--json", "Prints the summary, and nothing else, on standard output");
        _trace = command.Text("--trace", "FILE", "A CSV file of iteration, objective, bound and seconds");
        _cluster = command.Text("--cluster", "C", "Refused: this command runs in one process");
        _cluster.Hidden = true;
    }

    public string LambdaText(ParseResult parsed) => parsed.GetRequiredValue(_lambda);

    public double Lambda(ParseResult parsed) => Strength(parsed, _lambda);

    public double Sparsity(ParseResult parsed) => Strength(parsed, _sparsity);

    /// <summary>Checks the options and the outputs, before any file is read.</summary>
    public StructuredRun Begin(ParseResult parsed, Terminal terminal, params string?[] inputs)
    {
        if (parsed.GetValue(_cluster) is not null)
            throw new InputException($"gfl {_command.Name} runs in this process, on all its cores, and cannot run on a cluster. Leave out --cluster.");
        if (inputs.Count(path => path == "-") > 1)
            throw new InputException("Standard input ('-') can stand for only one file. Name the others.");
        Sparsity(parsed);
        var files = inputs.OfType<string>().Where(path => !GraphSource.IsRule(path)).SelectMany(InputFile.WithCompanions);
        var outputs = new Outputs(files, terminal) { Json = parsed.GetValue(_json) };
        outputs.Fit = parsed.GetValue(_out) != "-" ? outputs.Claim(parsed, _out)
            : outputs.Json ? throw new InputException("--json and --out - both want standard output. Give --out a file.") : null;
        return new StructuredRun(outputs, outputs.Claim(parsed, _trace), _solver.Read(parsed), terminal);
    }

    private static double Strength(ParseResult parsed, Option<string> option) =>
        parsed.Number(option, FromZero, value => value is >= 0 and <= DataLimits.Largest) ?? 0;
}
