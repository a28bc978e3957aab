using System.Diagnostics;
using DistributedGfl.Losses;

namespace DistributedGfl.Selection;

/// <summary>One path, wherever its solves run. It holds the steps, and of the fits only the best so far.</summary>
internal sealed class PathRun
{
    /// <summary>A fit that only guides the choice needs no proof, and is cut short. Its errors are far below those of sampling.</summary>
    private const double RoughTolerance = 1e-3;
    private const int RoughIterations = 1600;

    /// <summary>The search for the lambda that fuses everything starts this far above the one at which fusing begins.</summary>
    private const int FirstProbe = 16;

    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly Problem[] _problems;
    private readonly Contrasts[] _contrasts;
    private readonly PathOptions _path;
    private readonly SolverOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly RowLosses _data;
    private readonly Judge _judge;
    private readonly List<PathStep> _steps = [];
    private (int Step, Fit Fit)? _kept;
    private SolveStatus? _interruption;

    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    public PathRun(Problem problem, PathOptions path, SolverOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(problem);
        options.Validate();
        path.Validate(problem);
        if (path.OtherGraphs.Count > 0 && (options.Matching is not null || options.WarmStart?.Duals.IsEmpty == false))
            throw new ArgumentException("A matching, or a warm start with duals, belongs to one graph, and cannot go with others.");
        (_path, _options, _cancellation, _data) = (path, options, cancellation, new RowLosses(problem));
        if (_data.Observations == 0)
            throw new ArgumentException("There is nothing to fit: no row is complete.");

        // The session's method must suit the largest sparsity.
        problem = path.Sparsities.Count > 0 ? problem.WithSparsity(path.Sparsities.Max()) : problem;
        _problems = [problem, .. path.OtherGraphs.Select(problem.WithGraph)];
        _contrasts = Array.ConvertAll(_problems, each => new Contrasts(each, _data));
        _judge = new Judge(problem, path, _data.Observations, _contrasts.MinBy(each => each.Noise > 0 ? each.Noise : double.MaxValue)!);
    }

    /// <summary>Hears of each step.</summary>
    public IProgress<PathStep>? Steps { get; init; }

    /// <summary>Hears of each check of the gap, in every solve on all the data.</summary>
    public IProgress<SolveProgress>? Checks { get; init; }

    /// <summary>Whether the steps of a search are rough: held-out rows judge them, and not their regions.</summary>
    private bool StepsAreRough => _path is { IsSearch: true, KeepSolutions: false } && _judge.Criterion == Criterion.CrossValidation;

    public SolutionPath Follow(SessionOpener open)
    {
        for (int graph = 0; graph < _problems.Length && _interruption is null; graph++)
        {
            open(_problems[graph], _options, session =>
            {
                foreach (double sparsity in _path.Sparsities.DefaultIfEmpty(_problems[graph].Model.Sparsity).Distinct().Order())
                    SweepLambda(new Leg(session, graph, _problems[graph].WithSparsity(sparsity)));
                if (graph == _problems.Length - 1)
                    Finish(session, graph);
            });
        }

        if (_kept is null)
            throw new OperationCanceledException(_cancellation);
        if (Unfinished() is { } step)
            open(_problems[_steps[step].Graph], _options, session => Finish(session, _steps[step].Graph));
        var (steps, (best, (solution, history, _))) = (_judge.Scored(_steps), _kept.Value);
        return new SolutionPath(
            [.. steps.OrderBy(each => (each.Graph, each.Sparsity, -each.Lambda))],
            steps[best],
            _interruption is { } status ? solution.With(status) : solution,
            _judge.Criterion,
            _judge.Reason(steps[best], steps))
        {
            Noise = _judge.Noise(steps),
            History = history,
        };
    }

    private void SweepLambda(Leg leg)
    {
        int first = _steps.Count;
        bool validates = _path.Folds > 0 && (!_path.IsSearch || _judge.Criterion == Criterion.CrossValidation);
        var validation = validates ? new CrossValidation(leg.Problem, _data, _path.Folds, _path.Seed) : null;
        double start = _contrasts[leg.Graph].FirstLambda;
        var sweep = new Sweep(start, lambda => Step(leg, lambda, validation), Best);
        if (_path.Regions is { } regions)
            sweep.SeekRegions(regions);
        else if (_path.IsSearch)
            sweep.Search(fine: !validates);
        else if (_path.Lambdas.Count > 0)
            sweep.Follow(_path.Lambdas);
        else
            sweep.Follow(sweep.Grid(Fusion.Lambda(leg.Problem, _data, FirstProbe * start, Probe), _path.Count!.Value));

        double Best() => _steps.Count > first ? _steps[first + _judge.Best(_judge.Scored(_steps)[first..])].Lambda : start;

        Solution? Probe(double lambda) =>
            Solve(leg, lambda, null, rough: !leg.Session.Settings.HasExactFinish) is { } fit && _interruption is null ? fit.Solution : null;
    }

    private (int Regions, bool Fused)? Step(Leg leg, double lambda, CrossValidation? validation)
    {
        // A step that was cut short counts only if there is no other.
        if (Solve(leg, lambda, null, StepsAreRough) is not { } fit || (_interruption is not null && _steps.Count > 0))
            return null;
        var (loss, error) = validation?.Run(
            holdout => Solve(leg, lambda, holdout, rough: true) is { } part && _interruption is null ? part.Solution : null)
            ?? (double.NaN, double.NaN);
        _steps.Add(Describe(leg, fit.Solution) with { HeldOutLoss = loss, HeldOutError = error });
        var scored = _judge.Scored(_steps);
        if (_judge.Best(scored) == _steps.Count - 1)
            _kept = (_steps.Count - 1, fit);
        Steps?.Report(scored[^1] with { Solution = fit.Solution });
        return _interruption is null ? (fit.Solution.RegionCount, Fusion.IsComplete(leg.Problem.Graph, fit.Solution)) : null;
    }

    private PathStep Describe(Leg leg, Solution solution) => new()
    {
        Graph = leg.Graph,
        Lambda = solution.Lambda,
        Sparsity = leg.Problem.Model.Sparsity,
        Status = solution.Status,
        Objective = solution.Objective,
        Gap = solution.Gap,
        Loss = _data.Total(solution.Values.Span),
        Regions = solution.RegionCount,
        DegreesOfFreedom = Freedom.Of(leg.Problem, _data, solution, _path.Seed),
        Solution = _path.KeepSolutions ? solution : null,
    };

    /// <summary>The best step, if its fit is not at hand: it was rough, or a later estimate of the noise made it the best.</summary>
    private int? Unfinished() =>
        _interruption is null && _kept is var (step, fit) && _judge.Best(_judge.Scored(_steps)) is var best && (best != step || fit.IsRough)
            ? best
            : null;

    private void Finish(IFitSession session, int graph)
    {
        if (Unfinished() is not { } best || _steps[best] is var step && step.Graph != graph)
            return;
        var leg = new Leg(session, graph, _problems[graph].WithSparsity(step.Sparsity));
        if (Solve(leg, step.Lambda, null, rough: false) is not { } fit || _interruption is not null)
            return;
        _steps[best] = step with
        {
            Status = fit.Solution.Status,
            Objective = fit.Solution.Objective,
            Gap = fit.Solution.Gap,
            Regions = fit.Solution.RegionCount,
        };
        _kept = (best, fit);
    }

    /// <summary>Returns null once the path is interrupted, unless it has no step yet.</summary>
    private Fit? Solve(Leg leg, double lambda, Holdout? holdout, bool rough)
    {
        var left = _options.TimeLimit - Stopwatch.GetElapsedTime(_began);
        _interruption ??= _cancellation.IsCancellationRequested ? SolveStatus.Cancelled
            : left <= TimeSpan.Zero ? SolveStatus.TimeLimit : null;
        if (_interruption is not null && (_steps.Count > 0 || holdout is not null))
            return null;
        var options = leg.Session.Settings.Options with { TimeLimit = left <= TimeSpan.Zero ? TimeSpan.FromTicks(1) : left };
        if (rough)
        {
            int most = Math.Min(
                options.MaxIterations ?? int.MaxValue, leg.Session.Settings.HasExactFinish ? int.MaxValue : RoughIterations);
            options = options with { Tolerance = Math.Max(options.Tolerance, RoughTolerance), MaxIterations = most, KeepDuals = false };
        }

        // The plain algorithm of a fixed rho starts from zero.
        var settings = leg.Session.Settings with
        {
            Options = options,
            Model = leg.Problem.Model,
            Lambda = lambda,
            Holdout = holdout,
            KeepsFlow = options.Rho is null || options.KeepDuals,
        };
        var history = new History(holdout is null ? Checks : null);
        try
        {
            var solution = leg.Session.Solve(holdout?.Fold + 1 ?? 0, settings, history, _cancellation);
            _interruption ??= solution.Status is SolveStatus.Cancelled or SolveStatus.TimeLimit ? solution.Status : null;
            return new Fit(solution, history.Checks, rough);
        }
        catch (OperationCanceledException) when (_cancellation.IsCancellationRequested)
        {
            _interruption = SolveStatus.Cancelled;
            return null;
        }
    }

    /// <summary>The part of a path on one graph and at one sparsity.</summary>
    private sealed record Leg(IFitSession Session, int Graph, Problem Problem);

    private sealed record Fit(Solution Solution, List<SolveProgress> History, bool IsRough);

    private sealed class History(IProgress<SolveProgress>? observer) : IProgress<SolveProgress>
    {
        public List<SolveProgress> Checks { get; } = [];

        public void Report(SolveProgress value)
        {
            Checks.Add(value);
            observer?.Report(value);
        }
    }
}
