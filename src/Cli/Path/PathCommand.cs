using System.Diagnostics;

namespace DistributedGfl.Cli;

/// <summary>gfl path: fits a sequence of lambdas, and writes how well each does.</summary>
internal sealed class PathCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Fits a sequence of lambdas, and marks the best. Each starts from the last one's fit, and gets a row: regions,
        degrees of freedom, AIC, BIC, extended BIC, GCV and the loss on held-out rows.

        Example:
          gfl path --graph edges.csv --values values.csv --out path.csv --fit best.csv
        """;

    private readonly ProblemFlags _problem = new(command, sweeps: true);
    private readonly Option<string> _compare =
        command.Text("--compare", "G2,G3", "Further graphs on the same ids, to compare with --graph");
    private readonly SolveSite _site = new(command);
    private readonly OutputFlags _output = new(command, "The table of steps, as .csv or .tsv [default: standard output]");
    private readonly Option<string> _fit = command.Text("--fit", "FILE", "The best fit, as gfl solve writes it");
    private readonly Option<string> _fits = command.Text("--fits", "FILE", "The fits of all steps in one table, by the number of the step");
    private readonly DetailFlags _details = new(command);
    private readonly PictureFlags _pictures = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("path", Description);
        return command.Does(new PathCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        string[] others = parsed.Names(_compare);
        var outputs = _output.Claim(parsed, [.. _problem.Inputs(parsed), .. others], terminal);
        var (table, fit, fits) =
            (Outputs.Delimited(outputs.Fit), outputs.Claim(parsed, _fit), Outputs.Delimited(outputs.Claim(parsed, _fits)));
        var (details, pictures) = (_details.Claim(parsed, outputs), _pictures.Claim(parsed, outputs));
        var job = _problem.Load(parsed, terminal);
        Graph[] graphs = [job.Problem.Graph, .. others.Select(graph => Open(graph, job))];

        // The report's slider needs the fits. A search does not keep them for it, since that would change its steps.
        bool keep = fits is not null || (pictures?.Page is not null && !job.Path!.IsSearch);
        var search = job.Path! with { OtherGraphs = graphs[1..], KeepSolutions = keep };
        job = job with { Options = details.Complete(job.Options), Path = search };
        outputs.Fit = fit;
        outputs.CheckFormat(job.Data);

        long start = Stopwatch.GetTimestamp();
        SolutionPath path;
        using (var progress = new ProgressDisplay(terminal))
            path = _problem.Explaining(parsed, job, () => _site.Follow(parsed, job, progress, terminal));
        var steps = new PathTable(path, [_problem.GraphName(parsed), .. others]);
        var (graph, solution) = (graphs[path.Best.Graph], path.Solution);
        var summary = new Summary(solution, graph.EdgeCount, job.ReadTime, Stopwatch.GetElapsedTime(start))
        {
            Extra = [.. Summary.ChoiceOf(path), new("steps", steps.ToJson())],
        };
        if (others.Length > 0)
            terminal.Note($"the best graph is {Phrase.Quote(steps.GraphOf(path.Best))}.");

        start = Stopwatch.GetTimestamp();
        if (fit is not null)
            outputs.WriteFit(job.Labels, solution, job.Data);
        outputs.Fit = table;
        outputs.WriteMain(stream => steps.Write(stream, Outputs.SeparatorOf(table)));
        outputs.WriteTable(fits, csv => steps.WriteFits(csv, job.Labels));
        details.Write(outputs, job.Labels, graph, solution);
        pictures?.Write(new Report(
            job.Data with { Graph = graph }, job.Labels, solution, Flag.Spell(solution.Status), PictureFlags.CommandLine(parsed))
        {
            History = path.History,
            Tolerance = job.Options.Tolerance,
            Notes = terminal.Notes,
            Path = PathView.Of(path),
        });
        int unproven = path.Steps.Count(step => step.Status != SolveStatus.Optimal);
        if (unproven > 0)
            terminal.Note($"{Phrase.Count(unproven, "step")} stopped short of a proof. "
                + "The columns status and gap say which, and by how much.");
        var code = outputs.Conclude(summary with { Write = Stopwatch.GetElapsedTime(start) });
        return code == ExitCode.Success && unproven > 0 ? ExitCode.StoppedShort : code;
    }

    private static Graph Open(string text, LoadedProblem job)
    {
        var (source, data) = (GraphSource.Open(text, job.Reading), job.Data);
        if (source.Neighbours is { } k)
            return (data.Points ?? throw new InputException($"--compare {text} needs positions. Give --coords X,Y."))
                .NearestGraph(k, job.Reading);
        int count = data.Ids.Count;
        var graph = source.On(data.Ids, data.Rows.Table.Name, job.Reading);
        return data.Ids.Count == count ? graph : throw InputException.In(
            text, $"the area {Phrase.Quote(data.Ids[count])} is not in --graph. Compare graphs on the same ids.");
    }
}
