using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Recovery;

/// <summary>
/// A block's share of the objective of a fit, and of the duality gap between that fit and the block's flow. The gap is summed from
/// terms that are each non-negative and each zero at the optimum, so no digits cancel however large the data's offset.
/// </summary>
internal readonly record struct Certificate(double Objective, double Gap)
{
    public static Certificate operator +(Certificate left, Certificate right) => new(left.Objective + right.Objective, left.Gap + right.Gap);

    public static Certificate Of(Workspace work, Survey survey, double[] fit) => OfBorder(work, fit) + Sum(work.Team.Map(
        work.Block.VertexCount,
        (begin, end) => work.Width == 1 ? OfRange(work, survey, fit, begin, end, 1) : OfVectors(work, survey, fit, begin, end)));

    /// <summary>The certificate of the data as their own fit: the penalty, above a bound of zero.</summary>
    public static Certificate OfData(Workspace work)
    {
        double[] values = work.Block.Values;
        int[] sources = work.Block.Edges.Sources, targets = work.Block.Edges.Targets;
        int width = work.Width;
        var inner = Sum(work.Team.Map(work.Block.Edges.Count, (begin, end) =>
        {
            double penalty = 0;
            for (int e = begin; e < end; e++)
                penalty += work.InnerCapacity(e) * (width == 1 ? Math.Abs(values[sources[e]] - values[targets[e]]) : Distance(e));
            return new Certificate(penalty, 0);
        }));
        double objective = inner.Objective + OfBorder(work, values).Objective;
        return new Certificate(objective, objective);

        double Distance(int e) => OfEdge(values, sources[e], values, targets[e], work.Flow, e, 1, width).Objective;
    }

    /// <summary>Pairwise, so that rounding grows only with the logarithm of the size.</summary>
    public static Certificate Sum(ReadOnlySpan<Certificate> parts) =>
        parts.Length switch { 0 => default, 1 => parts[0], _ => Sum(parts[..(parts.Length / 2)]) + Sum(parts[(parts.Length / 2)..]) };

    /// <summary>The other block has the other half of a border edge.</summary>
    private static Certificate OfBorder(Workspace work, double[] fit)
    {
        double[] halo = work.Peers.Halo<double>(fit, work.Width);
        Certificate sum = default;
        for (int c = 0, e = work.Block.Edges.Count; c < work.Block.Border.Count; c++, e++)
            sum += OfEdge(halo, c, fit, work.Block.Border.Vertices[c], work.Flow, e, work.Capacity(e), work.Width);
        return new Certificate(sum.Objective / 2, sum.Gap / 2);
    }

    private static Certificate OfVectors(Workspace work, Survey survey, double[] fit, int begin, int end) =>
        OfRange(work, survey, fit, begin, end, work.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Certificate OfRange(Workspace work, Survey survey, double[] fit, int begin, int end, int width)
    {
        double[] values = work.Block.Values, flow = work.Flow;
        double[]? weights = work.Block.Weights;
        double objective = 0, gap = 0;
        for (int k = 0; k < width; k++)
        {
            double low = survey.Low[k], high = survey.High[k];
            for (int v = begin; v < end; v++)
            {
                // The most that the Lagrangian falls if x moves anywhere in the data's range, where an optimum lies.
                double a = weights?[v] ?? 1, x = fit[(v * width) + k], residual = values[(v * width) + k] - x;
                double force = (a * residual) - work.Outflow(v, k, width);
                double move = double.MinNative(double.MaxNative(weights is null ? force : force / a, low - x), high - x);
                objective += 0.5 * a * residual * residual;
                gap += move * (force - (0.5 * a * move));
            }
        }

        var total = new Certificate(objective, gap);
        int[] sources = work.Block.Edges.Sources, targets = work.Block.Edges.Targets;
        for (int e = work.Incidence.FirstOut[begin], last = work.Incidence.FirstOut[end]; e < last; e++)
            total += OfEdge(fit, sources[e], fit, targets[e], flow, e, work.InnerCapacity(e), width);
        return total;
    }

    /// <summary>The penalty c ||x_s - x_t||, and that less the flow's work u (x_s - x_t).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Certificate OfEdge(double[] left, int s, double[] right, int t, double[] flow, int e, double capacity, int width)
    {
        if (width == 1)
        {
            double drop = left[s] - right[t], cost = capacity * Math.Abs(drop);
            return new Certificate(cost, cost - (flow[e] * drop));
        }

        double square = 0, work = 0;
        for (int k = 0; k < width; k++)
        {
            double drop = left[(s * width) + k] - right[(t * width) + k];
            square += drop * drop;
            work += drop * flow[(e * width) + k];
        }

        double penalty = capacity * Math.Sqrt(square);
        return new Certificate(penalty, double.MaxNative(penalty - work, 0));
    }
}
