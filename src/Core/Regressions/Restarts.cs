using DistributedGfl.Blocks;

namespace DistributedGfl.Regressions;

/// <summary>
/// When <see cref="HalpernIteration"/> takes a new anchor: the rules of Applegate et al. (2021), on the length of a step.
/// </summary>
internal sealed class Restarts(Peers peers)
{
    private const int Stride = 16;

    private double _first, _last;
    private int _age;

    /// <summary>Whether the present step is to be measured and judged.</summary>
    public bool WantsStep => _age == 1 || _age % Stride == 0;

    /// <summary>Begins a step.</summary>
    public double NextAnchorShare() => 1.0 / (++_age + 1);

    /// <summary>Whether to restart, given this block's share of the step's squared length. All blocks call it together.</summary>
    public bool Judge(double square, int iterations)
    {
        double step = Math.Sqrt(peers.Combine([square], []).Sums[0]), before = _last;
        (_first, _last) = (_age == 1 ? step : _first, step);
        bool restart = _age > 1 && (step <= 0.2 * _first || (step <= 0.8 * _first && step > before) || _age >= 0.2 * iterations);
        _age = restart ? 0 : _age;
        return restart;
    }
}
