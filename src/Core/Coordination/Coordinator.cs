using System.Diagnostics;
using DistributedGfl.Blocks;
using DistributedGfl.Recovery;
using DistributedGfl.Storage;

namespace DistributedGfl.Coordination;

/// <summary>
/// Answers the blocks of one attempt at a solve, and decides when it ends. It holds nothing that a checkpoint needs, and nothing
/// larger than the borders.
/// </summary>
/// <param name="settings">The solve.</param>
/// <param name="observer">Hears of each check of the gap, on the thread that calls <see cref="Answer"/>.</param>
/// <param name="elapsedBefore">The time already spent on the solve, which counts towards its limit.</param>
internal sealed class Coordinator(SolveSettings settings, IProgress<SolveProgress>? observer = null, TimeSpan elapsedBefore = default)
{
    private readonly long _began = Stopwatch.GetTimestamp();
    private readonly Convergence _convergence = Follow(settings.ByCoordinate() ?? settings);
    private volatile bool _cancelled;
    private int _checkpoint;

    /// <summary>How the solve ended, from the answer that tells the blocks to stop.</summary>
    public Outcome? Outcome { get; private set; }

    /// <summary>The iterations that the blocks last reported.</summary>
    public int Iteration { get; private set; }

    public TimeSpan Elapsed => elapsedBefore + Stopwatch.GetElapsedTime(_began);

    private SolveStatus? Interruption =>
        _cancelled ? SolveStatus.Cancelled : Elapsed >= settings.Options.TimeLimit ? SolveStatus.TimeLimit : null;

    /// <summary>Adds terms to sums, and raises maxima to candidates.</summary>
    public static void Accumulate(double[] sums, double[] maxima, double[] terms, double[] candidates)
    {
        for (int i = 0; i < sums.Length; i++)
            sums[i] += terms[i];
        for (int i = 0; i < maxima.Length; i++)
            maxima[i] = Math.Max(maxima[i], candidates[i]);
    }

    /// <summary>Ends the solve with the best fit so far. Any thread may call it.</summary>
    public void Cancel() => _cancelled = true;

    /// <summary>Has every block store a checkpoint with this positive number within a few iterations. Any thread may call it.</summary>
    public void RequestCheckpoint(int number) => Volatile.Write(ref _checkpoint, number);

    /// <summary>Takes a report from each block, and returns the answer for each.</summary>
    /// <exception cref="InvalidDataException">The blocks are not in step.</exception>
    public byte[][] Answer(IReadOnlyList<byte[]> reports)
    {
        var streams = new Stream[reports.Count];
        var question = (Question)reports[0][0];
        for (int block = 0; block < streams.Length; block++)
        {
            streams[block] = new MemoryStream(reports[block]);
            BinaryStreams.Require(streams[block].Take<Question>() == question, "the blocks ask different questions");
        }

        var write = question switch
        {
            Question.Combine => Combine(streams),
            Question.Pace => ForAll(SetPace(streams)),
            Question.Verdict => ForAll(Judge(Total(streams))),
            Question.Trace => ForAll(Trace(Total(streams).Share)),
            Question.Average => CrossingMeans.Answer(streams),
            Question.Owners => CrossingOwners.Answer(streams),
            Question.Balance => CrossingBalance.Answer(streams),
            Question.Remainders => Regressions.CrossingRemainders.Answer(streams, settings.Width),
            _ => throw new InvalidDataException($"A block asked the unknown question {question}."),
        };
        byte[][] answers = new byte[streams.Length][];
        for (int block = 0; block < answers.Length; block++)
            answers[block] = Messages.Of(answer => write(block, answer));
        return answers;
    }

    /// <summary>Ends the solve if this certificate of the whole problem proves its optimum. If not, nothing changes.</summary>
    public bool TryEnd(Certificate whole)
    {
        var (claim, trial) = (new Claim(0, whole, Finished: true), Follow(settings));
        trial.Take(claim);
        return trial.IsOptimal && Judge(claim).Stop;
    }

    private static Convergence Follow(SolveSettings solved) => new(solved, solved.HasExactFinish);

    private static Action<int, Stream> ForAll<T>(T value)
        where T : unmanaged => (_, answer) => answer.Put(value);

    private static Action<int, Stream> Combine(Stream[] reports)
    {
        double[] sums = reports[0].TakeArray<double>(), maxima = reports[0].TakeArray<double>();
        foreach (var report in reports.AsSpan(1))
            Accumulate(sums, maxima, report.TakeExactly<double>(sums.Length), report.TakeExactly<double>(maxima.Length));
        return (_, answer) =>
        {
            answer.PutArray<double>(sums);
            answer.PutArray<double>(maxima);
        };
    }

    private Claim Total(Stream[] reports)
    {
        var shares = new Certificate[reports.Length];
        Claim claim = default;
        int cost = 0;
        for (int block = 0; block < shares.Length; block++)
        {
            claim = reports[block].Take<Claim>();
            (shares[block], cost) = (claim.Share, Math.Max(cost, claim.IterationCost));
            NoteIteration(block, claim.Iteration);
        }

        return claim with { Share = Certificate.Sum(shares), IterationCost = cost };
    }

    private void NoteIteration(int block, int iteration)
    {
        BinaryStreams.Require(block == 0 || iteration == Iteration, "the blocks are at different iterations");
        Iteration = iteration;
    }

    private Pace SetPace(Stream[] reports)
    {
        for (int block = 0; block < reports.Length; block++)
            NoteIteration(block, reports[block].Take<int>());
        return new Pace(Interruption is not null, Interlocked.Exchange(ref _checkpoint, 0));
    }

    private bool Trace(Certificate certificate)
    {
        _convergence.TakeBound(certificate);
        observer?.Report(new SolveProgress(Iteration, certificate.Objective, _convergence.Bound, Elapsed));
        return true;
    }

    private Verdict Judge(Claim claim)
    {
        var (keepFit, keepFlow) = _convergence.Take(claim);
        if (!settings.Traces)
            observer?.Report(new SolveProgress(Iteration, _convergence.Objective, _convergence.Bound, Elapsed));
        var limit = Iteration >= (settings.Options.MaxIterations ?? int.MaxValue) ? SolveStatus.IterationLimit : Interruption;

        // A small problem is finished even within the tolerance: that costs nothing, and makes its regions exact.
        bool polish = _convergence.ShouldFinish && settings.IsSmall && limit is null;
        var status = polish ? null : _convergence.IsOptimal ? SolveStatus.Optimal : limit ?? _convergence.Standstill;
        if (status is { } end)
        {
            Outcome = new Outcome(
                end, _convergence.Objective, _convergence.Bound, settings.Lambda, Iteration, settings.Method, settings.Blocks);
        }
        return new Verdict(
            keepFit, keepFlow, status is not null, _convergence.ShouldFinish, _convergence.NeedsPrecision, _convergence.NextCheck);
    }
}
