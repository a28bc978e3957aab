using System.Runtime.CompilerServices;
using DistributedGfl.Losses;
using DistributedGfl.Regressions;

namespace DistributedGfl.Selection;

/// <summary>A problem's rows, one at a time and in the terms of its loss.</summary>
internal sealed class RowLosses
{
    private readonly Loss _loss;
    private readonly int _width;

    /// <summary>Whether every cell is an observation.</summary>
    private readonly bool _isComplete;

    /// <summary>Half a count in all the data: no fit can know that a rate is smaller than this.</summary>
    private readonly double _leastRate;

    public RowLosses(Problem problem)
    {
        (Rows, _loss, _width) = (problem.Rows, problem.Model.Loss, problem.Width);
        _isComplete = _loss is ResidualLoss && !problem.HasMissingCells;
        double mass = 0;
        for (int row = 0; row < Rows.Count; row++)
            (Observations, mass) = (Observations + Count(row), mass + (Count(row) > 0 ? Size(row) : 0));
        _leastRate = Math.Min(0.5 / mass, 0.25);
    }

    public Rows Rows { get; }

    /// <summary>The observations in all rows.</summary>
    public long Observations { get; }

    /// <summary>The observations in a row: its cells that are not missing, or else 1 if the loss can use it.</summary>
    [MethodImpl(Hot.Loop)]
    public int Count(int row)
    {
        var cells = Rows[row];
        return Rows.Weight(row) == 0 ? 0
            : _isComplete ? cells.Length
            : _loss is ResidualLoss ? cells.Length - cells.Count(double.NaN)
            : _loss is CustomLoss || (!cells.Contains(double.NaN) && Size(row) > 0) ? 1 : 0;
    }

    /// <summary>Column k of a row as its loss sees it, a count as a rate, with the weight behind it. That is 0 for a missing one.</summary>
    [MethodImpl(Hot.Loop)]
    public (double Value, double Mass) Cell(int row, int k)
    {
        double value = _loss is CountLoss ? Rows[row][0] / Size(row) : Rows[row][k];
        return double.IsNaN(value) || (_loss is not ResidualLoss && Count(row) == 0) ? (0, 0) : (value, Rows.Weight(row) * Size(row));
    }

    /// <summary>The weighted loss of a row that counts.</summary>
    [MethodImpl(Hot.Loop)]
    public double Of(int row, ReadOnlySpan<double> x, bool heldOut = false)
    {
        var cells = Rows[row];
        double sum = 0, weight = Rows.Weight(row);
        switch (_loss)
        {
            case ResidualLoss residual:
                for (int k = 0; k < cells.Length; k++)
                    sum += double.IsNaN(cells[k] - x[k]) ? 0 : residual.Of(cells[k] - x[k]);
                return weight * sum;
            case CountLoss counts:
                double highest = _loss == Loss.Binomial ? 1 - _leastRate : double.MaxValue;
                return weight * Size(row) * counts.Of(cells[0] / Size(row), heldOut ? Math.Clamp(x[0], _leastRate, highest) : x[0]);
            case RegressionLoss regression:
                return weight * regression.Of(RegressionLoss.Linear(cells[1..], x), cells[0]);
            default:
                return ((CustomLoss)_loss).Inner.Value(cells, [weight], x);
        }
    }

    /// <summary>The loss of all rows.</summary>
    [MethodImpl(Hot.Loop)]
    public double Total(ReadOnlySpan<double> fit)
    {
        double sum = 0;
        for (int v = 0; v < Rows.VertexCount; v++)
        {
            for (int row = Rows.Start(v); row < Rows.Start(v + 1); row++)
                sum += Count(row) > 0 ? Of(row, fit.Slice(v * _width, _width)) : 0;
        }

        return sum;
    }

    private double Size(int row) => _loss is CountLoss && Rows.Columns > 1 ? Rows[row][1] : 1;
}
