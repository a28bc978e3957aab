using System.Diagnostics;

namespace DistributedGfl.Cli;

/// <summary>A problem that is ready to solve, with what is needed to write its fit.</summary>
internal sealed record LoadedProblem(Problem Problem, SolverOptions Options, FitLabels Labels, Dataset Data, TimeSpan ReadTime)
{
    /// <summary>How to find lambda, if it was not given.</summary>
    public PathOptions? Path { get; init; }

    public required ReadOptions Reading { get; init; }
}

/// <summary>All the options that describe a job, and the loading of its problem.</summary>
internal sealed class ProblemFlags(Command command, bool sweeps = false)
{
    private readonly DataFlags _data = new(command);
    private readonly LambdaFlags _lambda = new(command, sweeps);
    private readonly ModelFlags _model = new(command, sweeps);
    private readonly SolverFlags _solver = new(command);
    private readonly Option<string> _matching =
        command.Text("--matching", "FILE", "The matching, as an edge list, in place of the greedy one");
    private readonly WarmStartFlags _start = new(command);
    private readonly ReadFlags _read = new(command);

    /// <summary>The files that will be read, which no output may overwrite.</summary>
    public string?[] Inputs(ParseResult parsed) => [.. _data.Inputs(parsed), parsed.GetValue(_matching), .. _start.Inputs(parsed)];

    public string GraphName(ParseResult parsed) => _data.Request(parsed).Graph;

    public LoadedProblem Load(ParseResult parsed, Terminal terminal)
    {
        long start = Stopwatch.GetTimestamp();
        var options = _solver.Read(parsed);
        var (lambda, search) = _lambda.Read(parsed);

        // Ctrl-C stops this reading, but not a later one that copies the input's properties beside the best fit so far.
        using var loading = CancellationTokenSource.CreateLinkedTokenSource(terminal.Interrupt);
        int threads = options.Threads ?? Environment.ProcessorCount;
        var reading = _read.Read(parsed, terminal) with { Threads = threads, Cancellation = loading.Token };
        InputFile.RequireOnePipe(Inputs(parsed));
        if (parsed.GetValue(_matching) is not null && options.Method is not (SolveMethod.Auto or SolveMethod.Matching))
            throw new InputException(
                $"--method {Flag.Spell(options.Method)} uses no matching. Leave out --matching, or give --method matching.");
        var data = Dataset.Load(_model.Complete(parsed, _data.Request(parsed)), reading);
        (var problem, var labels, data) = _model.Build(parsed, data, lambda, terminal);
        if (parsed.GetValue(_matching) is { } path)
            options = options with { Matching = data.ReadPairs(path, reading) };
        options = options with { WarmStart = _start.Read(parsed, problem, data.Ids, reading) };
        return new LoadedProblem(problem, options, labels, data, Stopwatch.GetElapsedTime(start))
        {
            Path = search is null ? null : search with { Sparsities = _model.Sparsities(parsed) },
            Reading = reading,
        };
    }

    /// <summary>Runs the solver, and puts its complaint about a matching in the user's ids.</summary>
    public T Explaining<T>(ParseResult parsed, LoadedProblem job, Func<T> solve)
    {
        try
        {
            return solve();
        }
        catch (Graphs.MatchingException e)
        {
            string pair = Phrase.List([job.Labels.Ids[e.Pair.Source], job.Labels.Ids[e.Pair.Target]]);
            throw InputException.In(parsed.GetRequiredValue(_matching), $"the pair {pair} {e.Fault}. Remove it.", e);
        }
    }
}
