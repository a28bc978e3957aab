using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Losses;

/// <summary>
/// The Poisson and binomial deviances. The optimality conditions see the link only through the order of the levels, so on the scale
/// of rates they are those of the squared loss of count / size with the weight size. That is solved; the deviance is certified.
/// </summary>
/// <param name="bounded">Whether a count cannot exceed its size, as a binomial one cannot.</param>
internal sealed class CountLoss(bool bounded) : Loss(bounded ? "binomial" : "poisson")
{
    /// <summary>Beyond the log of any positive double. It stands for the infinite link of a rate of 0 or 1.</summary>
    private const double FarLink = 750;

    internal override bool IsQuadratic => true;

    internal override bool IsSeparable => true;

    /// <summary>The logarithm or the logit of a rate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Link(double rate) => Math.Clamp(Math.Log(bounded ? rate / (1 - rate) : rate), -FarLink, FarLink);

    /// <summary>Half the deviance of an observed rate, for each unit of size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Of(double observed, double rate) => Divergence(observed, rate) + (bounded ? Divergence(1 - observed, 1 - rate) : 0);

    internal override int WidthFor(int columns) =>
        columns <= 2
            ? 1
            : throw new ArgumentException($"The {Name} loss takes one count for each row, and its size; not {columns} columns.");

    [MethodImpl(Hot.Loop)]
    internal override string? FaultIn(ReadOnlySpan<double> row)
    {
        double count = row[0], size = row.Length > 1 ? row[1] : 1;
        if (count >= 0 && DataLimits.IsVertexWeight(size) && count <= size * (bounded ? 1 : DataLimits.Largest))
            return null;
        string sizeName = bounded ? "number of trials" : "exposure";
        FormattableString? fault = (count, size) switch
        {
            ( < 0, _) => $"has the negative count {count}",
            (_, < 0) => $"has the negative {sizeName} {size}",
            _ when bounded && count > size => $"has {count} successes in only {size} trials",
            ( > 0, 0) => $"has a count of {count} with no exposure",
            ( >= 0, > 0) when !DataLimits.IsVertexWeight(size) || !DataLimits.IsValue(count / size) =>
                $"has the {sizeName} {size}, which is out of range",
            _ => (FormattableString?)null,
        };
        return fault is null ? null : FormattableString.Invariant(fault);
    }

    internal override BlockLoss Bind(Workspace work, Rows rows)
    {
        double[] rates = work.Arena.Take<double>(rows.Count), sizes = work.Arena.Take<double>(rows.Count);
        work.Team.Ranges(rows.Count, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            for (int row = begin; row < end; row++)
            {
                double size = rows.Columns > 1 ? rows.Cells[(2 * row) + 1] : 1;
                rates[row] = rows.Cells[row * rows.Columns] / size;
                sizes[row] = double.IsNaN(rates[row]) ? 0 : size * rows.Weight(row);
            }
        });
        var asRates = new Rows(rows.First, 1, rates, sizes);
        var pooled = new Pooled(work, asRates, _ => 1);
        return new OnBlock(this, asRates, pooled) { Observed = pooled.Observed };
    }

    /// <summary>
    /// Half the deviance of a count, or up to 2% more. It is the squared miss over twice the variance at some rate between the observed and
    /// the fitted one, and that variance differs from the fitted rate's by no more than the miss.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double AtMost(double count, double size, double rate, double highestRate)
    {
        double miss = Math.Abs(count - (size * rate)), variance = size * rate * (bounded ? 1 - rate : 1);
        return 64 * miss < variance ? miss * (0.5 * miss / (variance - miss))
            : size > 0 ? size * Of(Math.Min(count / size, highestRate), rate)
            : 0;
    }

    /// <summary>a log(a / b) - a + b, by its series where the three would cancel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Divergence(double a, double b)
    {
        if (a <= 0)
            return b;
        double r = (b - a) / a;
        if (Math.Abs(r) > 0.02)
            return (a * (b > 0 ? Math.Log(a / b) : Math.Log(a) + FarLink)) - a + b;
        double tail = (1.0 / 6) - (r * ((1.0 / 7) - (r * ((1.0 / 8) - (r * ((1.0 / 9) - (r * 0.1)))))));
        return a * r * r * (0.5 - (r * ((1.0 / 3) - (r * (0.25 - (r * (0.2 - (r * tail))))))));
    }

    private sealed class OnBlock(CountLoss loss, Rows rates, Pooled pooled) : BlockLoss(pooled.Means, pooled.Weights)
    {
        private double[]? _links;

        public override Terms? Terms { get; } = pooled.IsComplete ? null : new Terms(pooled.Masses, pooled.Means, null, []);

        [MethodImpl(Hot.Loop)]
        public override double[] Present(Survey survey, double[] fit)
        {
            foreach (ref double rate in fit.AsSpan())
                rate = double.MinNative(double.MaxNative(rate, survey.Low[0]), survey.High[0]);
            return fit;
        }

        public override Certificate Certify(Workspace work, Survey survey, double[] fit)
        {
            double[] links = _links ??= work.Arena.Take<double>(fit.Length);
            work.Team.Ranges(fit.Length, [MethodImpl(Hot.Loop)] (begin, end) =>
            {
                for (int v = begin; v < end; v++)
                    links[v] = v > begin && fit[v] == fit[v - 1] ? links[v - 1] : loss.Link(fit[v]);
            });
            double lowest = loss.Link(survey.Low[0]), highest = loss.Link(survey.High[0]);
            return Certificate.Of(work, links, [MethodImpl(Hot.Loop)] (begin, end) =>
            {
                double objective = 0, gap = 0;
                for (int v = begin; v < end; v++)
                {
                    for (int row = rates.Start(v); row < rates.Start(v + 1); row++)
                        objective += rates.Weight(row) is > 0 and var weight ? weight * loss.Of(rates.Cells[row], fit[v]) : 0;

                    // The flow leaves a count, whose deviance is the gap. What no count can be pulls to an end of the data's range.
                    double size = pooled.Masses[v], left = (size * Values[v]) - work.Outflow(v, 0, 1);
                    double count = Math.Clamp(left, size * survey.Low[0], size * survey.High[0]), beyond = left - count;
                    gap += loss.AtMost(count, size, fit[v], survey.High[0]) + (beyond * ((beyond > 0 ? highest : lowest) - links[v]));
                }

                return new Certificate(objective, gap);
            });
        }
    }
}
