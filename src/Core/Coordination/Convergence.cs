using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Coordination;

/// <summary>Follows the duality gap: the best objective and bound, what to do next, and whether progress has ended.</summary>
internal sealed class Convergence(SolveSettings settings)
{
    /// <summary>The share of the objective that is taken off the bound to cover rounding in the sums.</summary>
    private const double Rounding = 2e-14;

    /// <summary>Single precision has little left to give below this gap.</summary>
    private const double SingleFloor = 2e-8;
    private const int FirstCheck = 32, WarmStart = 100, Patience = 2000;

    private (int Iteration, double Gap) _previous = (0, double.PositiveInfinity), _lastGain = (0, double.PositiveInfinity);
    private int _lastFinish = -1;

    public double Objective { get; private set; } = double.PositiveInfinity;

    /// <summary>Every term of the objective is non-negative, so zero is a bound from the start.</summary>
    public double Bound { get; private set; }

    public bool IsOptimal => Objective - Bound <= settings.Options.Tolerance * Objective && double.IsFinite(Objective);

    public bool IsStalled { get; private set; }

    public bool NeedsPrecision { get; private set; } = settings.Method != SolveMethod.Auto;

    /// <summary>Whether the exact finish is now likely to cost less than more iterations.</summary>
    public bool ShouldFinish { get; private set; }

    public int NextCheck { get; private set; }

    public void TakeBound(Certificate certificate)
    {
        double bound = (certificate.Objective * (1 - Rounding)) - certificate.Gap;
        if (bound > Bound && double.IsFinite(bound))
            Bound = bound;
    }

    /// <summary>Returns whether the claim's fit is the best so far.</summary>
    public bool Take(Claim claim)
    {
        var (iteration, certificate, finished) = claim;
        bool first = NextCheck == 0, best = certificate.Objective <= Objective * (finished ? 1 + (Rounding / 4) : 1);
        TakeBound(certificate);
        if (best)
            Objective = certificate.Objective;
        double gap = SolveProgress.RelativeGap(Objective, Bound);
        if (gap < 0.9 * _lastGain.Gap || _lastGain.Iteration == 0)
            _lastGain = (iteration, gap);
        bool atRounding = gap < 4 * Rounding && _previous.Gap < 4 * Rounding && settings.Options.Rho is null;
        IsStalled = atRounding || (NeedsPrecision && iteration > (8L * _lastGain.Iteration) + Patience);
        NeedsPrecision |= gap < SingleFloor || iteration >= 4L * Math.Max(_lastGain.Iteration, WarmStart);
        _lastFinish = finished ? iteration : _lastFinish;
        ShouldFinish = settings.HasExactFinish && !first && iteration > 2L * _lastFinish && gap < FinishGap(iteration);
        NextCheck = (int)Math.Min(settings.Options.MaxIterations ?? int.MaxValue, iteration + Stride(iteration, gap));
        _previous = (iteration, gap);
        return best;
    }

    /// <summary>
    /// A large gap after averaging means regions that must be cut many times over, which iterating does more cheaply. The allowance
    /// grows with the iterations already spent, so that a graph on which they crawl is finished all the same.
    /// </summary>
    private static double FinishGap(int iteration) => 2e-3 * Math.Pow(Math.Max(1, iteration / 800.0), 6);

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
        return power > 0 && needed < iteration && double.IsFinite(power) ? (long)Math.Max(needed + 1, Math.Max(4, iteration / 12)) : iteration;
    }
}
