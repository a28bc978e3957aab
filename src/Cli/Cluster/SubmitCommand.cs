namespace DistributedGfl.Cli;

/// <summary>gfl submit: reads a problem, and leaves it with a cluster.</summary>
internal sealed class SubmitCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Sends a problem to running silos, and prints the job's id. The job goes on without this command.

        Example:
          gfl submit --cluster 127.0.0.1:30000 --graph edges.csv --values values.csv --lambda 0.01
        """;

    private readonly ProblemFlags _problem = new(command);
    private readonly OrderFlag _order = new(command);
    private readonly ClusterFlags _cluster = new(command);
    private readonly Option<string> _id =
        command.Text("--job", "ID", "The job's id. Repeating the command then gives the same job, not a second [default: random]");
    private readonly Option<bool> _json = command.Switch("--json", "Prints the job's status in place of its id");

    public static Command Create(Terminal terminal)
    {
        var command = new Command("submit", Description);
        return command.Does(new SubmitCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed) => _cluster.Use(parsed, async client =>
    {
        _order.Check(parsed, onCluster: true);
        string? id = parsed.GetValue(_id) is { } given ? client.GetJob(given).Id : null;
        var loaded = _problem.Load(parsed, terminal);
        if (loaded.Path is { } search)
        {
            // A job has one lambda, so the search, whose solves run on the cluster too, comes first.
            var path = _problem.Explaining(
                parsed, loaded, () => client.SolvePathAsync(loaded.Problem, search, loaded.Options, null, terminal.Interrupt)
                    .GetAwaiter().GetResult());
            terminal.Note(path.Reason);
            loaded = loaded with { Problem = loaded.Problem.WithLambda(path.Best.Lambda) };
        }

        var job = _problem.Explaining(
            parsed, loaded, () => client.Submit(loaded.Problem, loaded.Options, id, loaded.Labels.ToBytes(), terminal.Interrupt)
                .GetAwaiter().GetResult());
        terminal.Print(parsed.GetValue(_json) ? JobText.Json(await job.GetStatusAsync()) : job.Id);
        return ExitCode.Success;
    });
}
