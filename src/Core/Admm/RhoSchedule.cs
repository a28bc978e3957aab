using DistributedGfl.Blocks;

namespace DistributedGfl.Admm;

/// <summary>The ADMM parameter at each iteration, in the units of <see cref="Scaling"/>.</summary>
internal sealed class RhoSchedule(SolveSettings settings, Survey survey)
{
    private readonly double _growth = 0.1, _start = 2;

    public double At(int iteration) => settings.Options.Rho / survey.MeanMass ?? _growth * (iteration + _start);
}
