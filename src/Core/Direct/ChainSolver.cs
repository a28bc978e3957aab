using DistributedGfl.Blocks;

namespace DistributedGfl.Direct;

/// <summary>
/// Solves a stretch of a chain exactly in linear time, with the flows at its two ends held, by the dynamic programme of Johnson
/// (2013). The derivative of the best cost so far is piecewise linear; its knots are kept in a deque, and each edge clips it.
/// </summary>
internal sealed unsafe class ChainSolver(Workspace graph, Survey survey, double[] fit)
{
    private Knot[] _knots = [];
    private double[] _lows = [], _capacities = [];

    /// <summary>Sets the fit of the vertices from begin to end, and the flows between them.</summary>
    public void Solve(int begin, int end)
    {
        int count = end - begin;
        if (_lows.Length < count)
        {
            _knots = GC.AllocateUninitializedArray<Knot>((2 * count) + 2);
            (_lows, _capacities) = (new double[count], new double[count]);
        }

        int[] firstOut = graph.Incidence.FirstOut;
        double inflow = begin > 0 && firstOut[begin] > firstOut[begin - 1] ? graph.Flow[firstOut[begin] - 1] : 0;
        double outflow = firstOut[end] > firstOut[end - 1] ? graph.Flow[firstOut[end - 1]] : 0;

        // No flow can exceed this, and a larger capacity would only cost digits.
        double most = (survey.Spread * survey.MeanMass * fit.Length) + Math.Abs(inflow);
        for (int v = begin; v < end; v++)
            _capacities[v - begin] = firstOut[v + 1] > firstOut[v] ? double.MinNative(graph.InnerCapacity(firstOut[v]), most) : 0;
        Forward(begin, count, inflow, outflow);
        Backward(begin, count, inflow, outflow);
    }

    /// <summary>Leaves, for each vertex, the interval to which it clips the next one's level: in the lows and in the fit.</summary>
    private void Forward(int begin, int count, double inflow, double outflow)
    {
        fixed (Knot* knots = _knots)
        fixed (double* lows = _lows, capacities = _capacities, highs = &fit[begin], values = &graph.Values[begin], weights = graph.Weights)
        {
            Knot* left = knots + count + 1, right = left - 1;
            double origin = values[0], enteringLow = -inflow, enteringHigh = -inflow;
            for (int i = 0; i < count; i++)
            {
                double a = weights == null ? 1 : weights[begin + i], pull = a * (values[i] - origin);
                double high = i + 1 < count ? capacities[i] : -outflow, low = i + 1 < count ? -high : high;
                double slope = a, offset = enteringLow - pull - low;
                for (; left <= right && (slope * left->At) + offset < 0; left++)
                    (slope, offset) = (slope + left->Slope, offset + left->Offset);
                double upperSlope = a, upperOffset = enteringHigh - pull - high;
                for (; left <= right && (upperSlope * right->At) + upperOffset > 0; right--)
                    (upperSlope, upperOffset) = (upperSlope - right->Slope, upperOffset - right->Offset);
                (slope, upperSlope) = (double.MaxNative(slope, a), double.MaxNative(upperSlope, a));
                *--left = new Knot(lows[i] = -offset / slope, slope, offset);
                *++right = new Knot(highs[i] = -upperOffset / upperSlope, -upperSlope, -upperOffset);
                (enteringLow, enteringHigh) = (low, high);
            }
        }
    }

    /// <summary>Finds the runs of equal levels from the far end. The edges between them are full, which fixes each run's level.</summary>
    private void Backward(int begin, int count, double inflow, double outflow)
    {
        double level = _lows[count - 1];
        int end = count;
        for (int i = count - 2; i >= 0; i--)
        {
            double low = _lows[i], high = fit[begin + i];
            if (level > low && level < high && _capacities[i] > 0)
                continue;
            double flow = level <= low ? _capacities[i] : -_capacities[i];
            Settle(begin + i + 1, begin + end, flow, outflow);
            if (graph.Incidence.FirstOut[begin + i] is var e && e < graph.Incidence.FirstOut[begin + i + 1])
                graph.Flow[e] = flow;
            (level, end, outflow) = (level <= low ? low : high, i + 1, flow);
        }

        Settle(begin, begin + end, inflow, outflow);
    }

    private void Settle(int begin, int end, double inflow, double outflow)
    {
        double[] values = graph.Values, flows = graph.Flow;
        double[]? weights = graph.Weights;
        double origin = values[begin], sum = inflow - outflow, mass = 0;
        for (int v = begin; v < end; v++)
            (sum, mass) = (sum + ((weights?[v] ?? 1) * (values[v] - origin)), mass + (weights?[v] ?? 1));
        double level = sum / mass;
        fit.AsSpan(begin..end).Fill(origin + level);
        for (int v = begin, e = graph.Incidence.FirstOut[begin]; v + 1 < end; v++, e++)
        {
            double capacity = graph.InnerCapacity(e);
            inflow += (weights?[v] ?? 1) * (values[v] - origin - level);
            flows[e] = double.MinNative(double.MaxNative(inflow, -capacity), capacity);
        }
    }

    /// <summary>Where the derivative bends, and what its slope and offset gain there.</summary>
    private readonly record struct Knot(double At, double Slope, double Offset);
}
