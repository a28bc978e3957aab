using System.Runtime.InteropServices;
using DistributedGfl.Regressions;

namespace DistributedGfl.Prediction;

/// <summary>
/// The point with the least weighted sum of distances to others. Where a whole segment has it, this is a point inside it.
/// </summary>
internal sealed class GeometricMedian(int width, EdgeNorm norm)
{
    /// <summary>Two weights that differ by less than this share are equal but for rounding.</summary>
    private const double Tie = 1e-12;

    private readonly List<double> _points = [], _weights = [];
    private readonly List<(double Value, double Weight)> _sorted = [];
    private readonly double[] _pull = new double[width];

    /// <summary>Adds a point, unless it has no weight or no values. A single value that is NaN is passed over.</summary>
    public void Add(ReadOnlySpan<double> point, double weight)
    {
        if (weight == 0 || !point.ContainsAnyExcept(double.NaN))
            return;
        _points.AddRange(point);
        _weights.Add(weight);
    }

    /// <summary>Writes the median of the points so far, and forgets them. Returns whether there were any.</summary>
    public bool Take(Span<double> median)
    {
        bool any = _weights.Count > 0;
        for (int k = 0; k < width; k++)
            median[k] = OfCoordinate(k);
        if (norm == EdgeNorm.L2 && width > 1 && any && !_points.Contains(double.NaN))
            Descend(median);
        _points.Clear();
        _weights.Clear();
        return any;
    }

    private ReadOnlySpan<double> Point(int i) => CollectionsMarshal.AsSpan(_points).Slice(i * width, width);

    private double OfCoordinate(int k)
    {
        _sorted.Clear();
        double half = 0, below = 0;
        for (int i = 0; i < _weights.Count; i++)
        {
            if (double.IsNaN(Point(i)[k]))
                continue;
            _sorted.Add((Point(i)[k], _weights[i]));
            half += _weights[i] / 2;
        }

        _sorted.Sort();
        for (int i = 0; i < _sorted.Count; i++)
        {
            if ((below += _sorted[i].Weight) >= half * (1 - Tie))
                return below > half * (1 + Tie) ? _sorted[i].Value : (_sorted[i].Value + _sorted[i + 1].Value) / 2;
        }

        return double.NaN;
    }

    /// <summary>
    /// Weiszfeld's iteration, with the step of Vardi and Zhang (2000) from one of the points. It nears a median that is one of
    /// them only slowly, so the nearest is tried each time: it is the median if its own weight outweighs the pull of the rest.
    /// </summary>
    private void Descend(Span<double> x)
    {
        for (int round = 0; round < 10_000; round++)
        {
            var (held, stiffness, nearest) = Pull(x);
            double pull = Math.Sqrt(Dense.Dot(_pull, _pull));
            if (pull <= held || pull <= 1e-10 * _weights[nearest])
                return;
            Dense.Add(x, (1 - (held / pull)) / stiffness, _pull);
            if (round % 4 == 0 && Pull(Point(nearest)).Held * (1 - Tie) > Math.Sqrt(Dense.Dot(_pull, _pull)))
            {
                Point(nearest).CopyTo(x);
                return;
            }
        }
    }

    /// <summary>
    /// Sums w (point - x) / distance. Returns the weight at x itself, the sum of w / distance, and the nearest other point.
    /// </summary>
    private (double Held, double Stiffness, int Nearest) Pull(ReadOnlySpan<double> x)
    {
        Array.Clear(_pull);
        (double held, double stiffness, int nearest, double least) = (0, 0, 0, double.PositiveInfinity);
        for (int i = 0; i < _weights.Count; i++)
        {
            var point = Point(i);
            double square = 0;
            for (int k = 0; k < width; k++)
                square += (point[k] - x[k]) * (point[k] - x[k]);
            if (square == 0)
            {
                held += _weights[i];
                continue;
            }

            double share = _weights[i] / Math.Sqrt(square);
            for (int k = 0; k < width; k++)
                _pull[k] += share * (point[k] - x[k]);
            stiffness += share;
            (nearest, least) = square < least ? (i, square) : (nearest, least);
        }

        return (held, stiffness, nearest);
    }
}
