using System.Runtime.CompilerServices;
using DistributedGfl.Threading;
using static DistributedGfl.Structured.Vectors;

namespace DistributedGfl.Structured;

/// <summary>
/// The weighted differences of each pixel with the one to its right and the one below: two planes for each channel. A difference
/// that would leave the image has the weight zero.
/// </summary>
internal sealed class Gradient : LinearOperator
{
    private readonly Raster _raster;

    /// <param name="raster">The size.</param>
    /// <param name="strength">A number for each pixel, whose mean at its ends is an edge's weight; or null for weights of 1.</param>
    public Gradient(Raster raster, double[]? strength)
        : base(2 * raster.Length, raster.Length)
    {
        (_raster, Weights) = (raster, new double[2 * raster.Pixels]);
        for (int at = 0; at < raster.Pixels; at++)
        {
            Weights[at] = (at + 1) % raster.Columns > 0 ? Weight(strength, at, at + 1) : 0;
            Weights[raster.Pixels + at] = at + raster.Columns < raster.Pixels ? Weight(strength, at, at + raster.Columns) : 0;
        }
    }

    /// <summary>A plane for the right edges, and one for those downwards.</summary>
    public double[] Weights { get; }

    public static double Weight(double[]? strength, int source, int target) =>
        strength is null ? 1 : (strength[source] + strength[target]) / 2;

    /// <summary>Adds factor times weights times the bare differences of one row of a channel to its two rows of the result.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddDifferences(double[] x, int channel, int row, double factor, double[] weights, double[] result, Span<double> scratch)
    {
        Span<double> own = _raster.Row(x, channel, row), difference = scratch[..own.Length];
        Combine(difference[..^1], 1, own, -1, own[1..]);
        AddProduct(_raster.Row(result, 2 * channel, row)[..^1], factor, difference, _raster.Row(weights, 0, row));
        if (row + 1 == _raster.Rows)
            return;
        Combine(difference, 1, own, -1, _raster.Row(x, channel, row + 1));
        AddProduct(_raster.Row(result, (2 * channel) + 1, row), factor, difference, _raster.Row(weights, 1, row));
    }

    /// <summary>Adds one row of a channel of the transposed product.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddOutflow(double[] duals, int channel, int row, Span<double> sum)
    {
        Span<double> right = _raster.Row(duals, 2 * channel, row), weights = _raster.Row(Weights, 0, row);
        AddProduct(sum, 1, right, weights);
        AddProduct(sum[1..], -1, right, weights);
        AddProduct(sum, 1, _raster.Row(duals, (2 * channel) + 1, row), _raster.Row(Weights, 1, row));
        if (row > 0)
            AddProduct(sum, -1, _raster.Row(duals, (2 * channel) + 1, row - 1), _raster.Row(Weights, 1, row - 1));
    }

    /// <summary>For each pixel of each channel, the sum of a number over its edges.</summary>
    public double[] SumOverEdges(double[] ofEdges)
    {
        int pixels = _raster.Pixels, columns = _raster.Columns;
        double[] sums = new double[ColumnCount];
        for (int channel = 0; channel < _raster.Channels; channel++)
        {
            var plane = sums.AsSpan(channel * pixels, pixels);
            Combine(plane, 1, ofEdges, 1, ofEdges.AsSpan(pixels));
            Add(plane[1..], 1, ofEdges);
            Add(plane[columns..], 1, ofEdges.AsSpan(pixels));
        }

        return sums;
    }

    internal override void Apply(double[] x, double[] result, Team team) => _raster.EachRow(team, (row, scratch) =>
    {
        for (int channel = 0; channel < _raster.Channels; channel++)
        {
            _raster.Row(result, 2 * channel, row).Clear();
            _raster.Row(result, (2 * channel) + 1, row).Clear();
            AddDifferences(x, channel, row, 1, Weights, result, scratch);
        }
    });

    internal override void ApplyTransposed(double[] y, double[] result, Team team) => _raster.EachRow(team, (row, _) =>
    {
        for (int channel = 0; channel < _raster.Channels; channel++)
        {
            _raster.Row(result, channel, row).Clear();
            AddOutflow(y, channel, row, _raster.Row(result, channel, row));
        }
    });

    internal override double[] ColumnSquares() => SumOverEdges(Array.ConvertAll(Weights, weight => weight * weight));
}
