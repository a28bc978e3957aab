using System.Runtime.CompilerServices;
using DistributedGfl.Threading;
using static DistributedGfl.Structured.Vectors;

namespace DistributedGfl.Structured;

/// <summary>A blur and a mask: the symmetric separable sum K over each window, times a scale that makes it a mean, or zero.</summary>
internal sealed class Convolution : LinearOperator
{
    private readonly Raster _raster;
    private readonly double[] _taps;
    private double[]? _scaled, _squares;

    /// <param name="raster">The size.</param>
    /// <param name="taps">The weights along one axis, from the centre outwards.</param>
    /// <param name="observed">The planes of the image, with NaN where nothing was observed.</param>
    public Convolution(Raster raster, double[] taps, double[] observed)
        : base(raster.Length, raster.Length)
    {
        (_raster, _taps, Scale) = (raster, taps, new double[raster.Length]);
        using var team = new Team(1);
        Sum(Filled(raster.Length, 1), taps, Scale, team);
        for (int at = 0; at < Scale.Length; at++)
            Scale[at] = double.IsNaN(observed[at]) ? 0 : 1 / Scale[at];
    }

    public double[] Scale { get; }

    public bool IsIdentity => _taps.Length == 1 && !Scale.Contains(0);

    /// <summary>One row of a channel of K x.</summary>
    public void SumRow(double[] x, int channel, int row, Span<double> result, Span<double> scratch) =>
        SumRow(x, _taps, channel, row, result, scratch);

    internal override void Apply(double[] x, double[] result, Team team)
    {
        Sum(x, _taps, result, team);
        team.Multiply(result, result, Scale);
    }

    internal override void ApplyTransposed(double[] y, double[] result, Team team)
    {
        team.Multiply(_scaled ??= new double[RowCount], y, Scale);
        Sum(_scaled, _taps, result, team);
    }

    internal override double[] ColumnSquares()
    {
        if (_squares is null)
        {
            using var team = new Team(1);
            _squares = new double[ColumnCount];
            Sum(Array.ConvertAll(Scale, scale => scale * scale), Array.ConvertAll(_taps, tap => tap * tap), _squares, team);
        }

        return _squares;
    }

    private void Sum(double[] x, double[] taps, double[] result, Team team) => _raster.EachRow(team, (row, scratch) =>
    {
        for (int channel = 0; channel < _raster.Channels; channel++)
            SumRow(x, taps, channel, row, _raster.Row(result, channel, row), scratch);
    });

    /// <summary>The centre's weight is 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumRow(double[] x, double[] taps, int channel, int row, Span<double> result, Span<double> scratch)
    {
        var column = scratch[..result.Length];
        _raster.Row(x, channel, row).CopyTo(column);
        for (int other = Math.Max(0, row - taps.Length + 1); other < Math.Min(_raster.Rows, row + taps.Length); other++)
        {
            if (other != row)
                Add(column, taps[Math.Abs(other - row)], _raster.Row(x, channel, other));
        }

        column.CopyTo(result);
        for (int k = 1; k < taps.Length && k < result.Length; k++)
        {
            Add(result[k..], taps[k], column);
            Add(result[..^k], taps[k], column[k..]);
        }
    }
}
