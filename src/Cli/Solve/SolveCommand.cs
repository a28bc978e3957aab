using System.Diagnostics;

namespace DistributedGfl.Cli;

/// <summary>gfl solve: reads a problem, solves it, and writes the fit.</summary>
internal sealed class SolveCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Fits piecewise-constant values x to the data y on a graph.

          minimise  sum_i a_i/2 ||x_i - y_i||^2  +  lambda * sum_(s,t) w_st ||x_s - x_t||

        Example:
          gfl solve --graph edges.csv --values values.csv --lambda 0.01 --out fit.csv
        """;

    private readonly ProblemFlags _problem = new(command);
    private readonly OrderFlag _order = new(command);
    private readonly SolveSite _site = new(command);
    private readonly OutputFlags _output = new(command);
    private readonly DetailFlags _details = new(command);
    private readonly PictureFlags _pictures = new(command);
    private readonly Option<string> _trace = OutputFlags.Trace(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("solve", Description);
        return command.Does(new SolveCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        var outputs = _output.Claim(parsed, _problem.Inputs(parsed), terminal);
        var trace = outputs.Claim(parsed, _trace);
        var pictures = _pictures.Claim(parsed, outputs);
        _order.Check(parsed, _site.IsCluster(parsed));
        var details = _details.Claim(parsed, outputs);
        var job = _problem.Load(parsed, terminal);
        if (_order.Read(parsed) > 0 && (job.Path is not null || details.Duals is not null))
            throw new InputException(
                "--order cannot choose its lambda, and has no duals on edges. Give --lambda a number, and leave out --duals.");
        outputs.CheckFormat(job.Data);
        outputs.Threads = job.Options.Threads ?? outputs.Threads;

        long start = Stopwatch.GetTimestamp();
        Solution solution;
        var progress = new ProgressDisplay(terminal);
        var options = details.Complete(job.Options with { Trace = trace is not null });
        SolutionPath? path;
        using (progress)
        {
            path = job.Path is null ? null : _problem.Explaining(parsed, job, () =>
                _site.Follow(parsed, job with { Options = options }, progress, terminal));
            solution = path?.Solution ?? _order.Solve(parsed, job.Problem, options, progress, terminal)
                ?? _problem.Explaining(parsed, job, () => _site.Solve(parsed, job.Problem, options, progress, terminal, job.Labels));
        }

        var history = path?.History ?? progress.History;
        var summary = new Summary(solution, job.Problem.Graph.EdgeCount, job.ReadTime, Stopwatch.GetElapsedTime(start))
        {
            Extra = path is null ? [] : Summary.ChoiceOf(path),
        };

        start = Stopwatch.GetTimestamp();
        outputs.WriteFit(job.Labels, solution, job.Data);
        trace?.Write(stream => TraceCsv.Write(stream, history));
        details.Write(outputs, job.Labels, job.Problem.Graph, solution);
        pictures?.Write(new Report(job.Data, job.Labels, solution, Flag.Spell(solution.Status), PictureFlags.CommandLine(parsed))
        {
            History = history,
            Tolerance = options.Tolerance,
            Notes = terminal.Notes,
            Path = path is null ? null : PathView.Of(path),
        });
        return outputs.Conclude(summary with { Write = Stopwatch.GetElapsedTime(start) });
    }
}
