namespace DistributedGfl.Regressions;

/// <summary>
/// The slopes of the rows in an interior-point method. Newton's step takes a slope to its aim, plus its stiffness times the change of
/// its prediction. For least squares that is exact. A classifier's pull p meets  m + h'(p) = a - b,  where m is its margin, h its
/// conjugate, and a and b are the multipliers of 0 &lt;= p &lt;= 1, which keep weight * p a = weight * (1 - p) b = mu.
/// </summary>
internal sealed class RowDuals
{
    private readonly Design _design;
    private readonly MarginLoss? _margin;

    /// <summary>
    /// Two for each row: p with a, and 1 - p with b. Both distances are kept, as either may be below the other's rounding.
    /// </summary>
    private readonly (double Room, double Multiplier)[] _bounds, _changes;

    /// <summary>What each bound's product is aimed at.</summary>
    private readonly double[] _targets;

    public RowDuals(Design design, double mu)
    {
        (_design, _margin) = (design, design.Loss as MarginLoss);
        (Slopes, Stiffness) = (new double[design.Weights.Length], [.. design.Weights.Select(_ => 1.0)]);
        _bounds = _margin is null ? [] : [.. design.Weights.SelectMany(weight => Enumerable.Repeat((0.5, 1 + (2 * mu / weight)), 2))];
        (_changes, _targets) = (new (double, double)[_bounds.Length], new double[_bounds.Length]);
        for (int row = 0; _margin is not null && row < Slopes.Length; row++)
            Slopes[row] = -0.5 * Sign(row);
    }

    public double[] Slopes { get; }

    public double[] Stiffness { get; }

    public int BoundCount => _bounds.Length;

    /// <summary>Finds the stiffnesses, and aims at a gap of zero.</summary>
    public void Scale()
    {
        Array.Clear(_targets);
        for (int row = 0; _margin is not null && row < Slopes.Length; row++)
        {
            var ((p, a), (q, b)) = (_bounds[2 * row], _bounds[(2 * row) + 1]);
            Stiffness[row] = 1 / (_margin.ConjugateAt(p, q).Curvature + (a / p) + (b / q));
        }
    }

    /// <summary>How far a full step would change a slope, if the prediction did not change.</summary>
    public double Aim(int row, double prediction)
    {
        if (_margin is null)
            return prediction - _design.Responses[row] - Slopes[row];
        double p = _bounds[2 * row].Room, q = _bounds[(2 * row) + 1].Room;
        double push = _margin.ConjugateAt(p, q).Slope - (_targets[2 * row] / p) + (_targets[(2 * row) + 1] / q);
        return Stiffness[row] * (prediction + (Sign(row) * push));
    }

    /// <summary>Takes the direction in which the slopes change by so much, and returns how far the bounds let it go.</summary>
    public double Direct(double[] changes)
    {
        double closing = 0;
        for (int i = 0; i < _bounds.Length; i++)
        {
            var (room, multiplier) = _bounds[i];
            double change = (i % 2 == 0 ? -1 : 1) * Sign(i / 2) * changes[i / 2];
            _changes[i] = (change, ((_targets[i] - (multiplier * change)) / room) - multiplier);
            closing = Math.Max(closing, Math.Max(-change / room, -_changes[i].Multiplier / multiplier));
        }

        return 1 / closing;
    }

    /// <summary>The sum of the bounds' products after a step in the present direction.</summary>
    public double Gap(double step)
    {
        double sum = 0;
        for (int i = 0; i < _bounds.Length; i++)
            sum += _design.Weights[i / 2] * After(i, step).Room * After(i, step).Multiplier;
        return sum;
    }

    /// <summary>Mehrotra's corrector.</summary>
    public void Correct(double mu)
    {
        for (int i = 0; i < _bounds.Length; i++)
            _targets[i] = (mu / _design.Weights[i / 2]) - (_changes[i].Room * _changes[i].Multiplier);
    }

    public void Advance(double step, double[] changes)
    {
        for (int i = 0; i < _bounds.Length; i++)
            _bounds[i] = After(i, step);
        for (int row = 0; row < Slopes.Length; row++)
            Slopes[row] = _margin is null ? Slopes[row] + (step * changes[row]) : -Sign(row) * Math.Min(1, _bounds[2 * row].Room);
    }

    private (double Room, double Multiplier) After(int i, double step) =>
        (_bounds[i].Room + (step * _changes[i].Room), _bounds[i].Multiplier + (step * _changes[i].Multiplier));

    private double Sign(int row) => MarginLoss.Sign(_design.Responses[row]);
}
