using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedGfl.Regressions;

/// <summary>The flows that an edge allows, seen in a <see cref="Frame"/>: an ellipsoid, or a box under the l1 norm.</summary>
internal sealed class DualBall(double[] scales, bool separable)
{
    private readonly double[] _squares = Array.ConvertAll(scales, scale => scale * scale);
    private readonly double[] _inverses = Array.ConvertAll(scales, scale => 1 / scale);

    /// <summary>
    /// Moves a flow to the nearest allowed one. On the ellipsoid that is u_k / (1 + m s_k^2), and Newton's method finds m from the
    /// inverse of the length, which is concave and nearly linear in it (More and Sorensen, 1983).
    /// </summary>
    /// <param name="flow">The flow.</param>
    /// <param name="capacity">The bound on its length in the data's units.</param>
    /// <param name="multiplier">The m of the last call, which is replaced. It is zero if the flow was allowed as it stood.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Project(Span<double> flow, double capacity, ref double multiplier)
    {
        ReadOnlySpan<double> squares = _squares.AsSpan(0, flow.Length);
        double square = 0;
        for (int k = 0; k < flow.Length; k++)
            square += squares[k] * flow[k] * flow[k];
        if (square < capacity * capacity)
            multiplier = 0;
        else if (separable || capacity == 0)
            Clamp(flow, capacity);
        else
            multiplier = Shrink(flow, squares, capacity, multiplier);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Shrink(Span<double> flow, ReadOnlySpan<double> squares, double capacity, double multiplier)
    {
        int lanes = Vector<double>.Count, whole = flow.Length / lanes * lanes;
        for (int round = 0; round < 50; round++)
        {
            Vector<double> terms = default, slopes = default;
            for (int k = 0; k < whole; k += lanes)
            {
                Vector<double> scale = new(squares[k..]), factor = Vector<double>.One / (Vector<double>.One + (multiplier * scale));
                Vector<double> part = factor * new Vector<double>(flow[k..]), term = scale * part * part;
                (terms, slopes) = (terms + term, slopes + (term * scale * factor));
            }

            double square = Vector.Sum(terms), slope = Vector.Sum(slopes);
            for (int k = whole; k < flow.Length; k++)
            {
                double factor = 1 / (1 + (multiplier * squares[k])), part = factor * flow[k], term = squares[k] * part * part;
                (square, slope) = (square + term, slope + (term * squares[k] * factor));
            }

            double excess = (Math.Sqrt(square) / capacity) - 1;
            multiplier = multiplier + (excess * square / slope) is > 0 and < double.MaxValue and var next ? next : 0;
            if (Math.Abs(excess) < 1e-3)
                break;
        }

        for (int k = 0; k < whole; k += lanes)
            (new Vector<double>(flow[k..]) / (Vector<double>.One + (multiplier * new Vector<double>(squares[k..])))).CopyTo(flow[k..]);
        for (int k = whole; k < flow.Length; k++)
            flow[k] /= 1 + (multiplier * squares[k]);
        return multiplier;
    }

    private void Clamp(Span<double> flow, double capacity)
    {
        for (int k = 0; k < flow.Length; k++)
            flow[k] = double.MinNative(double.MaxNative(flow[k], -capacity * _inverses[k]), capacity * _inverses[k]);
    }
}
