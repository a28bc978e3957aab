using DistributedGfl.Admm;
using DistributedGfl.Blocks;

namespace DistributedGfl.Regressions;

/// <summary>
/// The steps of <see cref="HalpernIteration"/>. The best rho gives x and u equally far to go. It differs by orders of magnitude between
/// edges that are cut and edges that are not, and between directions in which the penalty is weak and strong, so each has its own.
/// </summary>
internal sealed class StepSizes
{
    /// <summary>The most that an edge's rho differs from the common one, and that a direction's changes at a time.</summary>
    private const double EdgeRange = 100, Change = 8;

    private readonly Workspace _work;
    private readonly double[] _even, _emphasis;

    /// <summary>Each direction's factor on rho so far, which the frame has taken up.</summary>
    private readonly double[] _skews;

    public StepSizes(Workspace work, Scaling scaling, Frame frame, double? rho)
    {
        (_work, _even, Stiffness) = (work, new double[work.Block.EdgeCount], new double[work.VertexCount]);
        for (int e = 0; e < _even.Length; e++)
            _even[e] = work.Capacity(e) > 0 ? scaling.Step(e) * scaling.Survey.MeanMass : 0;
        (Rho, Edges) = (rho is > 0 and < double.MaxValue ? rho.Value : 1, [.. _even]);
        _emphasis = Array.ConvertAll(frame.Scales, scale => Math.Pow(scale / frame.Scales.Max(), 2));
        _skews = [.. Enumerable.Repeat(1.0, work.Width)];
        SumStiffness();
    }

    public double Rho { get; private set; }

    /// <summary>Each edge's factor on rho.</summary>
    public double[] Edges { get; }

    /// <summary>Twice the sum of each vertex's edges' factors, which is what keeps the step from expanding distances.</summary>
    public double[] Stiffness { get; }

    /// <summary>
    /// Adapts to how far x and u went since the last restart. Returns factors for the frame's scales, if the directions have come to
    /// differ enough. All blocks call it together.
    /// </summary>
    public double[]? Adapt(double[] primalWay, double[] dualWay, int iterations)
    {
        int width = _work.Width, inner = _work.Edges.Count;
        double[] sums = new double[(2 * width) + 2], moved = new double[Stiffness.Length], wanted = new double[Edges.Length];
        for (int v = 0; v < moved.Length; v++)
            moved[v] = AddSquares(primalWay.AsSpan(v * width, width), Stiffness[v], sums);
        double[] halo = _work.Peers.Halo<double>(moved, 1);
        for (int e = 0, c = -inner; e < Edges.Length; e++, c++)
        {
            double share = c < 0 ? 1 : 0.5;
            double flow = Edges[e] > 0 ? AddSquares(dualWay.AsSpan(e * width, width), share / Edges[e], sums.AsSpan(width)) : double.NaN;
            double ends = c < 0
                ? moved[_work.Edges.Sources[e]] + moved[_work.Edges.Targets[e]]
                : halo[c] + moved[_work.Block.Border.Vertices[c]];
            if ((wanted[e] = Math.Sqrt(flow / ends) / _even[e]) is > 0 and < double.MaxValue)
                (sums[^2], sums[^1]) = (sums[^2] + (share * Math.Log(wanted[e])), sums[^1] + share);
        }

        sums = _work.Peers.Combine(sums, []).Sums;
        double typical = Math.Exp(sums[^2] / sums[^1]);
        for (int e = 0; e < Edges.Length; e++)
        {
            if (Math.Clamp(wanted[e] / typical, 1 / EdgeRange, EdgeRange) is > 0 and var factor)
                Edges[e] = Math.Sqrt(Edges[e] * _even[e] * factor);
        }

        SumStiffness();
        return AdaptDirections(sums[..width], sums[width..^2], 0.15 * Math.Sqrt(iterations + 20));
    }

    private double AddSquares(ReadOnlySpan<double> way, double weight, Span<double> sums)
    {
        double square = 0;
        for (int k = 0; k < way.Length; k++)
            (sums[k], square) = (sums[k] + (weight * way[k] * way[k]), square + (_emphasis[k] * way[k] * way[k]));
        return square;
    }

    /// <summary>
    /// A direction that hardly moved says little, and goes with the rest. One that the penalty holds rigid asks for an ever larger
    /// rho, which would freeze the regions' common motion in it; hence the ceiling.
    /// </summary>
    private double[]? AdaptDirections(double[] primal, double[] dual, double ceiling)
    {
        double primalTotal = primal.Sum(), dualTotal = dual.Sum();
        if (!(primalTotal > 0 && dualTotal > 0 && double.IsFinite(primalTotal + dualTotal)))
            return null;
        double[] wanted = new double[primal.Length];
        for (int k = 0; k < wanted.Length; k++)
        {
            double balanced = 0.6 * Math.Sqrt((dual[k] + (1e-4 * dualTotal)) / (primal[k] + (1e-4 * primalTotal)));
            wanted[k] = Math.Clamp(
                Math.Clamp(Math.Sqrt(Rho * balanced), Rho / Change, Rho * Change), 1e-12 / _skews[k], ceiling / _skews[k]);
        }

        Rho = Math.Exp(wanted.Average(Math.Log));
        if (wanted.Max() < 2 * wanted.Min())
            return null;
        for (int k = 0; k < wanted.Length; k++)
            _skews[k] *= wanted[k] / Rho;
        return Array.ConvertAll(wanted, rho => Math.Sqrt(rho / Rho));
    }

    private void SumStiffness()
    {
        Array.Clear(Stiffness);
        for (int e = 0, c = -_work.Edges.Count; e < Edges.Length; e++, c++)
        {
            Stiffness[c < 0 ? _work.Edges.Targets[e] : _work.Block.Border.Vertices[c]] += 2 * Edges[e];
            if (c < 0)
                Stiffness[_work.Edges.Sources[e]] += 2 * Edges[e];
        }
    }
}
