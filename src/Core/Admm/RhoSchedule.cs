using DistributedGfl.Blocks;

namespace DistributedGfl.Admm;

/// <summary>
/// The ADMM parameter at each iteration, in the units of <see cref="Scaling"/>. A given rho damps best the errors of one length
/// scale, and short ones die first. So rho grows in step with the iteration count: it is always near the best value for the errors
/// that are left, and for a strongly convex loss the gap falls as in the accelerated method of Chambolle and Pock. Where a loss is
/// flat in some direction, a growing rho would freeze the fit; there <see cref="RhoBalance"/> sets a ceiling.
/// </summary>
internal sealed class RhoSchedule(SolveSettings settings, Survey survey)
{
    private const double Growth = 0.1, HeadStart = 20;

    public double Ceiling { get; set; } = double.PositiveInfinity;

    public double At(int iteration) => (settings.Options.Rho / survey.MeanMass) ?? Math.Min(Ceiling, Growth * (iteration + HeadStart));
}
