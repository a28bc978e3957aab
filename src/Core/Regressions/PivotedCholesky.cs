namespace DistributedGfl.Regressions;

/// <summary>
/// Solves small positive semidefinite systems, singular ones too, and finds their rank. Math.NET's Cholesky factorisation takes
/// only definite matrices, and allocates.
/// </summary>
internal sealed class PivotedCholesky(int order)
{
    private readonly double[] _rest = new double[order * order], _factor = new double[order * order];
    private readonly int[] _pivots = new int[order];
    private int _rank;

    /// <summary>Factorises until no pivot above the floor, or above rounding, is left. Returns the rank.</summary>
    public int Factorise(ReadOnlySpan<double> matrix, double floor = 0)
    {
        matrix.CopyTo(_rest);
        for (_rank = 0; _rank < order; _rank++)
        {
            int pivot = 0;
            for (int k = 1; k < order; k++)
                pivot = _rest[k * (order + 1)] > _rest[pivot * (order + 1)] ? k : pivot;
            double diagonal = _rest[pivot * (order + 1)], scale = 1 / Math.Sqrt(diagonal);
            floor = _rank == 0 ? Math.Max(floor, 1e-13 * diagonal) : floor;
            if (!(diagonal > floor))
                break;
            var column = _factor.AsSpan(_rank * order, order);
            for (int k = 0; k < order; k++)
                column[k] = scale * _rest[(pivot * order) + k];
            for (int done = 0; done < _rank; done++)
                column[_pivots[done]] = 0;
            Dense.AddOuter(_rest, -1, column);
            (_pivots[_rank], _rest[pivot * (order + 1)]) = (pivot, 0);
        }

        return _rank;
    }

    /// <summary>Replaces b by a solution of matrix * x = b. Where there is none, the equations of the pivots hold.</summary>
    public void Solve(Span<double> b)
    {
        var forward = _rest.AsSpan(0, _rank);
        for (int j = 0; j < _rank; j++)
        {
            forward[j] = b[_pivots[j]] / _factor[(j * order) + _pivots[j]];
            Dense.Add(b, -forward[j], _factor.AsSpan(j * order));
        }

        b.Clear();
        for (int j = _rank - 1; j >= 0; j--)
            b[_pivots[j]] = (forward[j] - Dense.Dot(b, _factor.AsSpan(j * order))) / _factor[(j * order) + _pivots[j]];
    }
}
