using System.Runtime.CompilerServices;

namespace DistributedGfl.Cuts;

/// <summary>
/// The squared loss: a part's level is its mean. It counts from one of the region's values, so an offset costs no digits.
/// </summary>
internal sealed class MeanLevelling(double[] values, double[]? weights, RegionNetwork network) : ILevelling
{
    private double[] _masses = [];

    public double Alone(int vertex, double inflow, double hint) => values[vertex] + (inflow / (weights?[vertex] ?? 1));

    [MethodImpl(Hot.Loop)]
    public Part Begin(ReadOnlySpan<int> members)
    {
        if (_masses.Length < members.Length)
            _masses = network.Arena.Roomy<double>(members.Length);
        double[] excess = network.Excess, noise = network.Noise, masses = _masses;
        double origin = values[members[0]];
        for (int i = 0; i < members.Length; i++)
        {
            double a = masses[i] = weights?[members[i]] ?? 1, pull = a * (values[members[i]] - origin);
            (excess[i], noise[i]) = (excess[i] + pull, Part.Rounding * (noise[i] + Math.Abs(pull)));
        }

        return new Part(0, members.Length, origin, 0, double.NegativeInfinity, double.PositiveInfinity);
    }

    [MethodImpl(Hot.Loop)]
    public Part Level(Part part, ReadOnlySpan<int> vertices, ReadOnlySpan<int> members, double[] hints)
    {
        double[] excess = network.Excess, masses = _masses;
        double sum = 0, mass = 0;
        foreach (int v in vertices)
            (sum, mass) = (sum + excess[v], mass + masses[v]);
        double rise = sum / mass;
        foreach (int v in vertices)
            excess[v] -= masses[v] * rise;
        return part with { Rise = part.Rise + rise };
    }
}
