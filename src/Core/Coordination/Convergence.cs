using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Coordination;

/// <summary>Follows the duality gap: the best objective and bound, what to do next, and whether progress has ended.</summary>
/// <param name="settings">The solve.</param>
/// <param name="canFinish">Whether its caller has an exact finish, which is then tried before any standstill.</param>
internal sealed class Convergence(SolveSettings settings, bool canFinish)
{
    /// <summary>The share of the objective that is taken off the bound to cover rounding in the sums.</summary>
    private const double Rounding = 2e-14;

    /// <summary>Single precision has little left to give below this gap.</summary>
    private const double SingleFloor = 2e-8;

    /// <summary>
    /// Where a loss is flat, rounding in the flow counts in full and not squared, and may hold the bound up from this gap on.
    /// </summary>
    private const double FlatFloor = 1e-4;
    private const int FirstCheck = 32, WarmStart = 100, TinyGraph = 5000;

    private (int Iteration, double Gap) _previous = (0, double.PositiveInfinity), _lastGain = (0, double.PositiveInfinity);
    private double _previousObjective = double.PositiveInfinity;
    private int _lastFinish = -1;

    public double Objective { get; private set; } = double.PositiveInfinity;

    public double Bound { get; private set; } = settings.Model.Loss.Floor;

    public bool IsOptimal => Objective - Bound <= settings.Options.Tolerance * Math.Abs(Objective) && double.IsFinite(Objective);

    /// <summary>Why there is no use in going on, if there is none.</summary>
    public SolveStatus? Standstill { get; private set; }

    public bool NeedsPrecision { get; private set; } = settings.Method != SolveMethod.Auto || !settings.Model.Loss.IsSeparable;

    /// <summary>Whether the exact finish is now likely to cost less than more iterations.</summary>
    public bool ShouldFinish { get; private set; }

    public int NextCheck { get; private set; }

    /// <summary>The iterations without a gain that are borne in any case: more where they are cheap.</summary>
    private long Patience => Math.Clamp(100_000_000 / (1 + ((long)settings.EdgeCount * settings.Width)), 2000, 20_000);

    /// <summary>Returns whether the certificate's bound is the best so far.</summary>
    public bool TakeBound(Certificate certificate)
    {
        double bound = certificate.Objective - (Rounding * Math.Abs(certificate.Objective)) - certificate.Gap;
        bool best = bound >= Bound && double.IsFinite(bound);
        Bound = best ? bound : Bound;
        return best;
    }

    /// <summary>Returns whether the claim's fit, and its flow, are the best so far.</summary>
    public (bool Fit, bool Flow) Take(Claim claim)
    {
        var (iteration, certificate, finished) = claim;
        bool first = NextCheck == 0, bestFlow = TakeBound(certificate);
        bool bestFit = certificate.Objective <= Objective + (finished ? Rounding / 4 * Math.Abs(Objective) : 0);
        Objective = bestFit ? certificate.Objective : Objective;
        Bound = Math.Min(Bound, Objective);

        // A gap that is not a number says that the loss has no conjugate. Then only the objective's own changes are left to go by.
        bool blind = double.IsNaN(certificate.Gap) && double.IsNegativeInfinity(Bound);
        double gap = blind ? Change(certificate.Objective) : SolveProgress.RelativeGap(Objective, Bound);
        if (gap < 0.9 * _lastGain.Gap || _lastGain.Iteration == 0)
            _lastGain = (iteration, gap);
        double least = blind ? settings.Options.Tolerance : settings.Options.Rho is null ? 4 * Rounding : 0;
        bool ended = (gap < least && _previous.Gap < least) || (NeedsPrecision && iteration > (8L * _lastGain.Iteration) + Patience);
        NeedsPrecision |= gap < SingleFloor || (gap < FlatFloor && !bestFlow) || iteration >= 4L * Math.Max(_lastGain.Iteration, WarmStart);
        _lastFinish = finished ? iteration : _lastFinish;
        ShouldFinish = canFinish && !first && iteration > 2L * _lastFinish && (ended || gap < FinishGap(claim));
        Standstill = !ended || ShouldFinish ? null : blind ? SolveStatus.Uncertified : SolveStatus.Stalled;
        long stride = blind ? Math.Max(FirstCheck, iteration / 2) : Stride(iteration, gap);
        NextCheck = (int)Math.Min(settings.Options.MaxIterations ?? int.MaxValue, iteration + stride);
        (_previous, _previousObjective) = ((iteration, gap), certificate.Objective);
        return (bestFit, bestFlow);
    }

    private double Change(double objective) => objective == _previousObjective ? 0 : Math.Abs((_previousObjective - objective) / objective);

    /// <summary>
    /// A large gap after averaging means regions that must be cut many times over, which iterating does more cheaply. The allowance
    /// grows with what an iteration costs, and with those already spent, so that a graph on which they crawl is finished all the same.
    /// </summary>
    private double FinishGap(Claim claim) => settings.EdgeCount < TinyGraph && claim.Iteration > 0
        ? double.PositiveInfinity
        : 2e-3 * Math.Pow(Math.Max(1, claim.IterationCost), 1.5)
            * Math.Pow(Math.Max(1, claim.Iteration * Math.Sqrt(claim.IterationCost) / 800), 6);

    /// <summary>
    /// A check costs as much as tens of iterations. The gap falls like a power of the iteration count, so the next check is where
    /// the last two say that it will reach the tolerance, but no more than twice as far on.
    /// </summary>
    private long Stride(int iteration, double gap)
    {
        if (iteration == 0)
            return settings.Method == SolveMethod.Auto ? WarmStart : FirstCheck;
        double power = Math.Log(_previous.Gap / gap) / Math.Log((double)iteration / _previous.Iteration);
        double needed = iteration * (Math.Pow(gap / settings.Options.Tolerance, 1 / power) - 1);
        return power > 0 && needed < iteration && double.IsFinite(power)
            ? (long)Math.Max(needed + 1, Math.Max(4, iteration / 12))
            : iteration;
    }
}
