using System.Runtime.CompilerServices;

namespace DistributedGfl.Direct;

/// <summary>
/// The dynamic programme of Johnson (2013), which takes linear time on any chain. The derivative of the best cost so far is
/// piecewise linear; its knots are kept in a deque, and each edge clips it.
/// </summary>
internal sealed class ChainProgramme
{
    private Knot[] _knots = [];
    private (double Low, double High)[] _clips = [];

    /// <summary>The runs of the solution, in order. No weights means weights of 1.</summary>
    public List<Run> Runs(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, ReadOnlySpan<double> capacities, double inflow, double outflow)
    {
        int count = values.Length, end = count;
        if (_clips.Length < count)
            (_knots, _clips) = (new Knot[(2 * count) + 2], new (double, double)[count]);
        Clip(values, weights, capacities, inflow, outflow);
        List<Run> runs = [];
        double level = _clips[count - 1].Low;
        for (int i = count - 2; i >= 0; i--)
        {
            var (low, high) = _clips[i];
            if (level > low && level < high && capacities[i] > 0)
                continue;
            runs.Add(new Run(end - i - 1, outflow));
            (level, end, outflow) = level <= low ? (low, i + 1, capacities[i]) : (high, i + 1, -capacities[i]);
        }

        runs.Add(new Run(end, outflow));
        runs.Reverse();
        return runs;
    }

    /// <summary>Finds, for each vertex, the interval to which it clips the next one's level.</summary>
    [MethodImpl(Hot.Loop)]
    private void Clip(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, ReadOnlySpan<double> capacities, double inflow, double outflow)
    {
        var knots = _knots;
        int left = values.Length + 1, right = left - 1;
        double enteringLow = -inflow, enteringHigh = -inflow;
        for (int i = 0; i < values.Length; i++)
        {
            double a = weights.IsEmpty ? 1 : weights[i], pull = a * (values[i] - values[0]);
            var (low, high) = i + 1 < values.Length ? (-capacities[i], capacities[i]) : (-outflow, -outflow);
            double slope = a, offset = enteringLow - pull - low;
            for (; left <= right && (slope * knots[left].At) + offset < 0; left++)
                (slope, offset) = (slope + knots[left].Slope, offset + knots[left].Offset);
            double upperSlope = a, upperOffset = enteringHigh - pull - high;
            for (; left <= right && (upperSlope * knots[right].At) + upperOffset > 0; right--)
                (upperSlope, upperOffset) = (upperSlope - knots[right].Slope, upperOffset - knots[right].Offset);
            (slope, upperSlope) = (double.MaxNative(slope, a), double.MaxNative(upperSlope, a));
            knots[--left] = new Knot(-offset / slope, slope, offset);
            knots[++right] = new Knot(-upperOffset / upperSlope, -upperSlope, -upperOffset);
            (_clips[i], enteringLow, enteringHigh) = ((knots[left].At, knots[right].At), low, high);
        }
    }

    /// <summary>Where the derivative bends, and what its slope and offset gain there.</summary>
    private readonly record struct Knot(double At, double Slope, double Offset);
}
