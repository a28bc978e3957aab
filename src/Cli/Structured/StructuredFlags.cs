namespace DistributedGfl.Cli;

/// <summary>The options that gfl regress, gfl code and gfl image share, and the course that all three take.</summary>
internal sealed class StructuredFlags
{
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
        _json = OutputFlags.Json(command);
        _trace = OutputFlags.Trace(command);
        _cluster = command.Text("--cluster", "C", "Refused: this command runs in one process");
        _cluster.Hidden = true;
    }

    public string LambdaText(ParseResult parsed) => parsed.GetRequiredValue(_lambda);

    public double Lambda(ParseResult parsed) => parsed.Strength(_lambda) ?? 0;

    public double Sparsity(ParseResult parsed) => parsed.Strength(_sparsity) ?? 0;

    /// <summary>Checks the options and the outputs, before any file is read.</summary>
    public StructuredRun Begin(ParseResult parsed, Terminal terminal, params string?[] inputs)
    {
        if (parsed.GetValue(_cluster) is not null)
            throw new InputException(
                $"gfl {_command.Name} runs in this process, on all its cores, and cannot run on a cluster. Leave out --cluster.");
        Sparsity(parsed);
        var outputs = new Outputs(inputs, terminal) { Json = parsed.GetValue(_json) }.ClaimMain(parsed, _out);
        return new StructuredRun(outputs, outputs.Claim(parsed, _trace), _solver.Read(parsed), terminal);
    }
}
