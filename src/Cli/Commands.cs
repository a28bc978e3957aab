using System.CommandLine.Help;

namespace DistributedGfl.Cli;

/// <summary>Lists the commands, runs one, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class Commands
{
    private const string Description =
        "The graph-fused lasso: a piecewise-constant fit to noisy values on a graph, proven by a duality gap.";

    public static int Run(string[] args, Terminal terminal)
    {
        // A solve declares only its own options: declaring every command's takes as long as reading a small problem.
        var root = args is ["solve", ..] ? new RootCommand(Description) { SolveCommand.Create(terminal) } : new RootCommand(Description)
        {
            SolveCommand.Create(terminal),
            RegressCommand.Create(terminal),
            CodeCommand.Create(terminal),
            ImageCommand.Create(terminal),
            PathCommand.Create(terminal),
            PredictCommand.Create(terminal),
            GraphCommand.Create(terminal),
            GenerateCommand.Create(terminal),
            SiloCommand.Create(terminal),
            SubmitCommand.Create(terminal),
            JobCommands.Status(terminal),
            ResultCommand.Create(terminal),
            JobCommands.Jobs(terminal),
            JobCommands.Cancel(terminal),
            JobCommands.Delete(terminal),
        };
        args = args switch { [] => ["--help"], ["help", .. var rest] => [.. rest, "--help"], _ => args };
        var parsed = root.Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Action is HelpAction)
        {
            terminal.Print(Help.Of(parsed.CommandResult.Command));
            return (int)ExitCode.Success;
        }

        if (Usage.Fault(parsed) is { } fault)
            return Fail(terminal, ExitCode.BadInput, fault);
        try
        {
            using var output = new StreamWriter(terminal.Output, leaveOpen: true);
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = output,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (Exception e)
        {
            return Explain(terminal, e);
        }
    }

    /// <summary>Sets what a command does.</summary>
    public static Command Does(this Command command, Func<ParseResult, ExitCode> action)
    {
        command.SetAction(parsed => (int)action(parsed));
        return command;
    }

    private static int Explain(Terminal terminal, Exception fault) => fault switch
    {
        AggregateException { InnerException: { } inner } => Explain(terminal, inner),
        CommandException e => Fail(terminal, e.Code, e.Message),
        OperationCanceledException when terminal.Interrupt.IsCancellationRequested =>
            Fail(terminal, ExitCode.Interrupted, "interrupted before there was anything to write."),
        InputException or ArgumentException or IOException or InvalidDataException or UnauthorizedAccessException =>
            Fail(terminal, ExitCode.BadInput, fault.Message),
        OutOfMemoryException => Fail(terminal, ExitCode.BadInput,
            $"the problem does not fit the {GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 1e6:N0} MB of memory available. "
                + "Use a larger machine or a cluster."),
        _ => Fail(terminal, ExitCode.Defect, Environment.GetEnvironmentVariable("GFL_DEBUG") is null
            ? $"gfl failed: {fault.Message} ({fault.GetType().Name}). Please report this, with the output of a run with GFL_DEBUG=1."
            : fault.ToString()),
    };

    private static int Fail(Terminal terminal, ExitCode code, string message)
    {
        terminal.Error.WriteLine("error: " + message);
        return (int)code;
    }
}
