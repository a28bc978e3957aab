using System.Diagnostics;
using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>
/// The outer loop of every structured problem: it steps a scheme, checks the gap, keeps the best fit and decides when to stop.
/// </summary>
internal sealed class GapLoop : IDisposable
{
    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly CancellationTokenSource _hurry;
    private readonly CancellationToken _cancellation;

    /// <param name="options">When to stop, and the most threads.</param>
    /// <param name="work">About how many multiplications a product with the problem's matrices takes.</param>
    /// <param name="progress">Hears of each check.</param>
    /// <param name="cancellation">Ends the solve with the best fit so far.</param>
    public GapLoop(SolverOptions? options, long work, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        (Options = options ?? new SolverOptions()).Validate();
        if (Options.ChosenMethod != SolveMethod.Auto || Options.Partitions > 1 || Options.KeepDuals || Options.WarmStart is not null)
            throw new ArgumentException(
                "This problem has its own method, which runs in one process. "
                + "It takes no method, rho, matching, partitions or warm start, and keeps no duals.");
        (Progress, _cancellation, _hurry) = (progress, cancellation, CancellationTokenSource.CreateLinkedTokenSource(cancellation));
        if (Options.TimeLimit is { TotalDays: < 24 } limit)
            _hurry.CancelAfter(limit);
        Team = Team.For(work / 2, Options.Threads ?? Environment.ProcessorCount);
    }

    public SolverOptions Options { get; }

    public Team Team { get; }

    public IProgress<SolveProgress>? Progress { get; set; }

    /// <summary>Cuts long steps short once the time is up or the caller has cancelled.</summary>
    public CancellationToken Hurry => _hurry.Token;

    /// <summary>Why the solve must end now, if it must.</summary>
    public SolveStatus? Interruption =>
        _cancellation.IsCancellationRequested ? SolveStatus.Cancelled : Hurry.IsCancellationRequested ? SolveStatus.TimeLimit : null;

    /// <summary>
    /// A solution whose regions are the sets of identical values that the graph connects, or single vertices without one.
    /// </summary>
    public static Solution Solution(Outcome outcome, double[] values, int vertexCount, Graph? graph)
    {
        int width = values.Length / vertexCount;
        int[] regions = new int[vertexCount];
        var sets = new DisjointSets(regions);
        foreach (var (s, t, _) in graph?.Edges ?? [])
        {
            if (values.AsSpan(s * width, width).SequenceEqual(values.AsSpan(t * width, width)))
                sets.Join(s, t);
        }

        return new Solution(outcome, values, regions, sets.Number());
    }

    /// <summary>Runs the schemes in turn, each until it can do no more.</summary>
    public (Outcome Outcome, double[] Fit) Run(int length, double lambda, params IEnumerable<IScheme> schemes)
    {
        var convergence = new Convergence(SolveSettings.Of(new Problem(Graph.Chain(1), [0], lambda), Options, 1), canFinish: false);
        double[] best = new double[length], fit = new double[length];
        int iteration = 0;
        foreach (var scheme in schemes)
        {
            for (bool moving = true; ;)
            {
                if (convergence.Take(new Claim(iteration, scheme.Certify(fit), Finished: false)).Fit)
                    (best, fit) = (fit, best);
                Progress?.Report(new SolveProgress(iteration, convergence.Objective, convergence.Bound, Stopwatch.GetElapsedTime(_began)));
                var status = convergence.IsOptimal ? SolveStatus.Optimal
                    : iteration >= Options.MaxIterations ? SolveStatus.IterationLimit
                    : Interruption ?? convergence.Standstill;
                if (status is { } end)
                    return Conclude(end);
                if (!moving)
                    break;
                for (long next = Math.Min(convergence.NextCheck, (long)iteration + scheme.Stride);
                    moving && iteration < next && Interruption is null; iteration++)
                    moving = scheme.Step();
            }
        }

        return Conclude(SolveStatus.Stalled);

        double Bound() => Math.Min(convergence.Bound, convergence.Objective);

        (Outcome, double[]) Conclude(SolveStatus status) => double.IsFinite(convergence.Objective)
            ? (new Outcome(status, convergence.Objective, Bound(), lambda, iteration, SolveMethod.Auto, 1), best)
            : throw new ArgumentException("The objective is beyond the range of double precision. Give the data in other units.");
    }

    public void Dispose()
    {
        Team.Dispose();
        _hurry.Dispose();
    }
}
