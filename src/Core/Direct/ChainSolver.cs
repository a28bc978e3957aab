using DistributedGfl.Blocks;

namespace DistributedGfl.Direct;

/// <summary>
/// Solves a stretch of a chain exactly, with the flows at its two ends held. A taut string finds one run of equal values after
/// another, as in Condat (2013). That is the quickest way, but it reads ahead, and on some data for quadratic time; when it has read
/// too much, <see cref="ChainProgramme"/> takes over.
/// </summary>
internal sealed class ChainSolver(Workspace work, Survey survey, double[] fit)
{
    private const int MostReadings = 8;

    private readonly ChainProgramme _programme = new();
    private double[] _capacities = [];

    /// <summary>Sets the fit of the vertices from begin to end, and the flows between them.</summary>
    public void Solve(int begin, int end)
    {
        int[] firstOut = work.Incidence.FirstOut;
        double inflow = begin > 0 && firstOut[begin] > firstOut[begin - 1] ? work.Flow[firstOut[begin] - 1] : 0;
        double outflow = firstOut[end] > firstOut[end - 1] ? work.Flow[firstOut[end - 1]] : 0;
        if (_capacities.Length < end - begin)
            _capacities = GC.AllocateUninitializedArray<double>(end - begin);

        // No flow can exceed this, and a larger capacity would only cost digits.
        double most = (survey.Spread * survey.MeanMass * fit.Length) + Math.Abs(inflow);
        var capacities = _capacities.AsSpan(0, end - begin);
        for (int v = begin; v + 1 < end; v++)
            capacities[v - begin] = firstOut[v + 1] > firstOut[v] ? double.MinNative(work.InnerCapacity(firstOut[v]), most) : 0;
        capacities[^1] = 0;

        for (long budget = (long)MostReadings * (end - begin); begin < end;)
        {
            var rest = capacities[^(end - begin)..];
            ReadOnlySpan<double> values = work.Values.AsSpan(begin..end), weights = work.Weights is null ? [] : work.Weights.AsSpan(begin..end);
            if (budget < 0)
            {
                foreach (var run in _programme.Runs(values, weights, rest, inflow, outflow))
                    (begin, inflow) = Settle(begin, run, inflow);
                return;
            }

            var (next, read) = FirstRun(values, weights, rest, inflow, outflow);
            (begin, inflow) = Settle(begin, next, inflow);
            budget -= read;
        }
    }

    /// <summary>
    /// Each edge confines the first level to an interval, in which the flow through it fits. When one of them misses those before,
    /// the run ends at the edge that set the bound in the way. Also returns how far it read.
    /// </summary>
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
    private (int Begin, double Inflow) Settle(int begin, Run run, double inflow)
    {
        double[] values = work.Values, flows = work.Flow;
        double[]? weights = work.Weights;
        int end = begin + run.Length, e = work.Incidence.FirstOut[begin];
        double origin = values[begin], sum = inflow - run.Outflow, mass = 0;
        for (int v = begin; v < end; v++)
            (sum, mass) = (sum + ((weights?[v] ?? 1) * (values[v] - origin)), mass + (weights?[v] ?? 1));
        double level = sum / mass;
        for (int v = begin; v + 1 < end; v++, e++)
        {
            double capacity = work.InnerCapacity(e);
            inflow += (weights?[v] ?? 1) * (values[v] - origin - level);
            (fit[v], flows[e]) = (origin + level, double.MinNative(double.MaxNative(inflow, -capacity), capacity));
        }

        fit[end - 1] = origin + level;
        if (e < work.Incidence.FirstOut[end])
            flows[e] = run.Outflow;
        return (end, run.Outflow);
    }
}
