using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Recovery;

/// <summary>
/// A block's share of the objective of a fit, and of the duality gap between that fit and the block's flow. The gap is summed from
/// terms that are each non-negative and each zero at the optimum, so no digits cancel however large the data's offset.
/// </summary>
internal readonly record struct Certificate(double Objective, double Gap)
{
    public static Certificate operator +(Certificate left, Certificate right) =>
        new(left.Objective + right.Objective, left.Gap + right.Gap);

    /// <summary>The terms of the edges on the values that they penalise, plus what ofVertices(begin, end) gives for the loss.</summary>
    public static Certificate Of(Workspace work, double[] penalised, Func<int, int, Certificate> ofVertices) =>
        OfBorder(work, penalised) + OfBlock(work, (begin, end) => OfEdges(work, penalised, begin, end), ofVertices);

    /// <summary>Pairwise, so that rounding grows only with the logarithm of the size.</summary>
    public static Certificate Sum(ReadOnlySpan<Certificate> parts) =>
        parts.Length switch { 0 => default, 1 => parts[0], _ => Sum(parts[..(parts.Length / 2)]) + Sum(parts[(parts.Length / 2)..]) };

    private static Certificate OfBlock(Workspace work, Func<int, int, Certificate> ofEdges, Func<int, int, Certificate> ofVertices) =>
        Sum(work.Team.Map(work.VertexCount, (begin, end) =>
            Halved(begin, end, ofVertices) + Halved(work.Incidence.FirstOut[begin], work.Incidence.FirstOut[end], ofEdges)));

    /// <summary>Adds runs of terms up pairwise. Longer runs of equal terms would round by more than the bound allows for.</summary>
    [MethodImpl(Hot.Loop)]
    public static Certificate Halved(int begin, int end, Func<int, int, Certificate> ofRun) =>
        end - begin <= 128 ? ofRun(begin, end) : Halved(begin, (begin + end) >>> 1, ofRun) + Halved((begin + end) >>> 1, end, ofRun);

    /// <summary>The other block has the other half of a border edge.</summary>
    private static Certificate OfBorder(Workspace work, double[] fit)
    {
        double[] halo = work.Peers.Halo<double>(fit, work.Width);
        var sum = Halved(0, work.Block.Border.Count, (begin, end) =>
        {
            Certificate run = default;
            for (int c = begin, e = work.Edges.Count + begin; c < end; c++, e++)
                run += OfEdge(work, halo, c, fit, work.Block.Border.Vertices[c], e, work.Capacity(e));
            return run;
        });
        return new Certificate(sum.Objective / 2, sum.Gap / 2);
    }

    [MethodImpl(Hot.Loop)]
    private static Certificate OfEdges(Workspace work, double[] fit, int begin, int end)
    {
        int[] sources = work.Edges.Sources, targets = work.Edges.Targets;
        double[] flow = work.Flow;
        Certificate sum = default;
        if (work.Width == 1)
        {
            for (int e = begin; e < end; e++)
                sum += OfDrop(fit[sources[e]] - fit[targets[e]], flow[e], work.InnerCapacity(e));
            return sum;
        }

        for (int e = begin; e < end; e++)
            sum += OfEdge(work, fit, sources[e], fit, targets[e], e, work.InnerCapacity(e));
        return sum;
    }

    /// <summary>The penalty c |x_s - x_t|, and that less the flow's work u (x_s - x_t).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Certificate OfDrop(double drop, double flow, double capacity) =>
        new(capacity * Math.Abs(drop), (capacity * Math.Abs(drop)) - (flow * drop));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Certificate OfEdge(Workspace work, double[] left, int s, double[] right, int t, int e, double capacity)
    {
        int width = work.Width;
        double[] flow = work.Flow;
        double square = 0, size = 0, done = 0;
        for (int k = 0; k < width; k++)
        {
            double drop = left[(s * width) + k] - right[(t * width) + k];
            (square, size, done) = (square + (drop * drop), size + Math.Abs(drop), done + (drop * flow[(e * width) + k]));
        }

        double penalty = capacity * (work.IsSeparable ? size : Math.Sqrt(square));
        return new Certificate(penalty, double.MaxNative(penalty - done, 0));
    }
}
