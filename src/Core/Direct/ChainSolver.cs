using System.Runtime.CompilerServices;

namespace DistributedGfl.Direct;

/// <summary>
/// Solves a stretch of a chain exactly, with the flows at its two ends held. A taut string finds one run of equal values after
/// another, as in Condat (2013). That is the quickest way, but it reads ahead, and on some data for quadratic time; when it has read
/// too much, <see cref="ChainProgramme"/> takes over.
/// </summary>
internal sealed class ChainSolver(Chain chain)
{
    private const int MostReadings = 8;

    private readonly ChainProgramme _programme = new();
    private double[] _capacities = [];

    /// <summary>Sets the fit of the vertices from begin to end, and the flows between them.</summary>
    [MethodImpl(Hot.Loop)]
    public void Solve(int begin, int end)
    {
        double inflow = chain.FlowAfter(begin - 1), outflow = chain.FlowAfter(end - 1);
        if (_capacities.Length < end - begin)
            _capacities = GC.AllocateUninitializedArray<double>(end - begin);
        var capacities = _capacities.AsSpan(0, end - begin);
        if (chain is { FirstOut: null, Weights: null })
        {
            capacities.Fill(chain.Lambda);
        }
        else
        {
            for (int v = begin; v < end; v++)
                capacities[v - begin] = chain.EdgeAfter(v) is >= 0 and var e ? chain.Capacity(e) : 0;
        }

        capacities[^1] = 0;

        for (long budget = (long)MostReadings * (end - begin); begin < end;)
        {
            var rest = capacities[^(end - begin)..];
            ReadOnlySpan<double> values = chain.Values.AsSpan(begin..end);
            ReadOnlySpan<double> weights = chain.Masses is null ? [] : chain.Masses.AsSpan(begin..end);
            if (budget < 0)
            {
                Confine(rest, values, weights, Math.Abs(inflow) + Math.Abs(outflow));
                foreach (var run in _programme.Runs(values, weights, rest, inflow, outflow))
                    (begin, inflow) = Settle(begin, run, inflow);
                return;
            }

            var (next, read) = FirstRun(values, weights, rest, inflow, outflow);
            (begin, inflow) = Settle(begin, next, inflow);
            budget -= read;
        }
    }

    /// <summary>Lowers capacities to well above any flow that can arise. Larger ones would only cost the programme digits.</summary>
    private static void Confine(Span<double> capacities, ReadOnlySpan<double> values, ReadOnlySpan<double> weights, double held)
    {
        double low = values[0], high = low, mass = 0;
        for (int i = 0; i < values.Length; i++)
            (low, high, mass) = (Math.Min(low, values[i]), Math.Max(high, values[i]), mass + (weights.IsEmpty ? 1 : weights[i]));
        double most = 2 * (((high - low) * mass) + held);
        foreach (ref double capacity in capacities)
            capacity = Math.Min(capacity, most);
    }

    /// <summary>
    /// Each edge confines the first level to an interval, in which the flow through it fits. When one of them misses those before,
    /// the run ends at the edge that set the bound in the way. Also returns how far it read.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static (Run Run, int Read) FirstRun(
        ReadOnlySpan<double> values, ReadOnlySpan<double> weights, ReadOnlySpan<double> capacities, double inflow, double outflow)
    {
        double origin = values[0], sum = inflow, mass = 0, lower = double.NegativeInfinity, upper = double.PositiveInfinity;
        for (int i = 0, lowerAt = 0, upperAt = 0; ; i++)
        {
            double a = weights.IsEmpty ? 1 : weights[i], held = i + 1 == values.Length ? outflow : 0;
            (sum, mass) = (sum + (a * (values[i] - origin)), mass + a);
            double perMass = 1 / mass, low = (sum - held - capacities[i]) * perMass, high = (sum - held + capacities[i]) * perMass;
            if (low > upper)
                return (new Run(upperAt + 1, -capacities[upperAt]), i);
            if (high < lower)
                return (new Run(lowerAt + 1, capacities[lowerAt]), i);
            if (capacities[i] == 0)
                return (new Run(i + 1, held), i);
            lowerAt += (i - lowerAt) & -(low >= lower ? 1 : 0);
            upperAt += (i - upperAt) & -(high <= upper ? 1 : 0);
            (lower, upper) = (double.MaxNative(lower, low), double.MinNative(upper, high));
        }
    }

    /// <summary>Sets a run's level from the flows at its ends, and the flows within and after it. Returns the next run's start.</summary>
    [MethodImpl(Hot.Loop)]
    private (int Begin, double Inflow) Settle(int begin, Run run, double inflow)
    {
        int end = begin + run.Length, e = chain.EdgeAfter(begin);
        ReadOnlySpan<double> values = chain.Values.AsSpan(begin..end), masses = chain.Masses is null ? [] : chain.Masses.AsSpan(begin..end);
        double origin = values[0], sum = inflow - run.Outflow, mass = 0;
        for (int i = 0; i < values.Length; i++)
        {
            double a = masses.IsEmpty ? 1 : masses[i];
            (sum, mass) = (sum + (a * (values[i] - origin)), mass + a);
        }

        double level = sum / mass;
        double[] flows = chain.Flow;
        for (int i = 0; i + 1 < values.Length; i++, e++)
        {
            double capacity = chain.Capacity(e);
            inflow += (masses.IsEmpty ? 1 : masses[i]) * (values[i] - origin - level);
            flows[e] = double.MinNative(double.MaxNative(inflow, -capacity), capacity);
        }

        chain.Fit.AsSpan(begin..end).Fill(origin + level);
        if (chain.EdgeAfter(end - 1) is >= 0 and var last)
            flows[last] = run.Outflow;
        return (end, run.Outflow);
    }
}
