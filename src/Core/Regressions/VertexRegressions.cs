using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Regressions;

/// <summary>The duals of the terms that a proximal step does not factorise: a slope for each row, and one for each |x_k|.</summary>
internal sealed record TermDuals(double[] Slopes, double[] Signs);

/// <summary>
/// The proximal map of each vertex's regression, in a <see cref="Frame"/>. The quadratic part is diagonalised once, so any curvature
/// costs O(p^2): the ridge for all vertices together, and with the rows where a least-squares vertex has several. The other terms
/// are met by coordinate ascent on their duals, which is exact for a single term and starts from the last call's answer.
/// </summary>
internal sealed class VertexRegressions
{
    private readonly Design _design;
    private readonly Frame _frame;
    private readonly double _sparsity, _settled;
    private readonly int _width, _sweeps;

    /// <summary>Eigenvectors, eigenvalues and turned moments: the shared ones first, then each vertex's own.</summary>
    private readonly double[] _factors;
    private readonly int[] _factorOf;

    /// <summary>The rows in the shared eigenvectors.</summary>
    private readonly double[] _turned;
    private readonly bool _sharedTurns;

    public VertexRegressions(Workspace work, Design design, Frame frame)
    {
        (_design, _frame, _width, _sparsity) = (design, frame, design.Width, work.Settings.Model.Sparsity);

        // Halpern's iteration needs only errors that shrink with its steps; the plain algorithm is defined by the exact map.
        (_settled, _sweeps) = work.Settings.Options.Rho is null ? (1e-2, 50) : (1e-16, 2000);
        _factorOf = new int[design.VertexCount];
        int own = 0;
        for (int v = 0; v < _factorOf.Length; v++)
            _factorOf[v] = design.Loss is LeastSquares && design.RowsAt(v) > 1 ? ++own : 0;
        if ((own + 1L) * FactorSize > Array.MaxLength)
            throw new ArgumentException($"{own} regressions of {_width} coefficients are too many for one block. Use more partitions.");
        (_factors, _turned) = (new double[(own + 1) * FactorSize], new double[design.Responses.Length * _width]);
        _sharedTurns = frame.IsRotated && design.Loss.Ridge > 0;
        FactoriseRidge();
        work.Team.Ranges(design.VertexCount, Factorise);
    }

    private int FactorSize => _width * (_width + 2);

    public TermDuals NewDuals() => new(new double[_design.Responses.Length], new double[_sparsity > 0 ? _design.VertexCount * _width : 0]);

    /// <summary>Whether the step takes no longer, and is exact, however small its curvature.</summary>
    public bool IsExact(int v) => Terms(v) <= 1;

    /// <summary>Whether the rows of v are in its factorisation, and so have no duals of their own.</summary>
    public bool IsFactorised(int v) => _factorOf[v] > 0;

    /// <summary>Replaces x by the z that minimises f_v(z) + curvature / 2 * ||z - x||^2, and updates the duals of v.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Step(int v, double curvature, Span<double> x, TermDuals duals, Span<double> scratch)
    {
        int width = _width;
        bool turns = _sharedTurns || IsFactorised(v);
        ReadOnlySpan<double> basis = _factors.AsSpan(_factorOf[v] * FactorSize, FactorSize), spectrum = basis[(width * width)..];
        Span<double> point = turns ? scratch[..width] : x, give = scratch.Slice(width, width), push = scratch.Slice(2 * width, width);
        if (turns)
            Dense.MultiplyTransposed(basis, x, point);
        for (int j = 0; j < point.Length; j++)
        {
            give[j] = 1 / (spectrum[j] + curvature);
            point[j] += give[j] * (spectrum[width + j] - (spectrum[j] * point[j]));
        }

        int first = _design.First[v], rows = IsFactorised(v) ? 0 : _design.RowsAt(v), terms = Terms(v);
        if (terms == 1 && rows == 1)
        {
            var z = _turned.AsSpan(first * width, width);
            double weight = _design.Weights[first], reach = Reach(z, give, push);
            duals.Slopes[first] = _design.Loss.Slope(Dense.Dot(point, z), weight * reach, _design.Responses[first], duals.Slopes[first]);
            Dense.Add(point, -weight * duals.Slopes[first], push);
        }
        else if (terms > 0)
        {
            var signs = _sparsity > 0 ? duals.Signs.AsSpan(v * width, width) : default;
            Ascend(new Ascent(first, rows, basis, give, push, point), duals.Slopes, signs);
        }

        if (turns)
            Dense.Multiply(basis, point, x);
    }

    /// <summary>How far a unit of dual on z moves the point, and the product of that with z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Reach(ReadOnlySpan<double> z, ReadOnlySpan<double> give, Span<double> push)
    {
        double reach = 0;
        for (int j = 0; j < push.Length; j++)
            reach += z[j] * (push[j] = give[j] * z[j]);
        return reach;
    }

    private int Terms(int v) => (IsFactorised(v) ? 0 : _design.RowsAt(v)) + (_sparsity > 0 ? _width : 0);

    /// <summary>Sweeps until one moves the point far less than the first did. With sparsity the frame is not rotated.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Ascend(Ascent at, double[] slopes, Span<double> signs)
    {
        int width = _width;
        at.Push.Clear();
        for (int row = at.First; row < at.First + at.Rows; row++)
            Dense.Add(at.Push, _design.Weights[row] * slopes[row], _turned.AsSpan(row * width));
        for (int k = 0; k < signs.Length; k++)
            Dense.Add(at.Push, _sparsity / _frame.Scales[k] * signs[k], at.Basis[(k * width)..]);
        for (int j = 0; j < width; j++)
            at.Point[j] -= at.Give[j] * at.Push[j];

        double enough = 0;
        for (int sweep = 0; sweep < _sweeps; sweep++)
        {
            double moved = 0, size = 0;
            for (int term = 0, row = at.First, k = -at.Rows; term < at.Rows + signs.Length; term++, row++, k++)
            {
                var z = k < 0 ? _turned.AsSpan(row * width, width) : at.Basis.Slice(k * width, width);
                ref double dual = ref k < 0 ? ref slopes[row] : ref signs[k];
                double weight = k < 0 ? _design.Weights[row] : _sparsity / _frame.Scales[k], before = dual;
                double reach = weight * Reach(z, at.Give, at.Push), free = Dense.Dot(at.Point, z) + (reach * before);
                dual = k < 0
                    ? _design.Loss.Slope(free, reach, _design.Responses[row], before)
                    : double.MinNative(double.MaxNative(free / reach, -1), 1);
                Dense.Add(at.Point, weight * (before - dual), at.Push);
                (moved, size) = (moved + (weight * reach * (before - dual) * (before - dual)), size + (weight * reach * dual * dual));
            }

            enough = sweep == 0 ? double.MaxNative(_settled * moved, 1e-28 * size) : enough;
            if (moved <= enough)
                break;
        }
    }

    private void FactoriseRidge()
    {
        double[] hessian = Array.ConvertAll(_frame.RidgeHessian, entry => _design.Loss.Ridge * entry);
        if (_sharedTurns)
        {
            new Spectrum(_width).Decompose(hessian, _factors, _factors.AsSpan(hessian.Length));
            return;
        }

        Dense.Identity(_width).CopyTo(_factors, 0);
        for (int k = 0; k < _width; k++)
            _factors[hessian.Length + k] = hessian[k * (_width + 1)];
    }

    private void Factorise(int begin, int end)
    {
        double[] hessian = new double[_width * _width], vector = new double[_width];
        Spectrum? spectrum = null;
        for (int v = begin; v < end; v++)
        {
            if (!IsFactorised(v))
            {
                for (int row = _design.First[v]; row < _design.First[v + 1]; row++)
                {
                    _frame.SlopeIn(_design[row], vector);
                    Dense.MultiplyTransposed(_factors, vector, _turned.AsSpan(row * _width, _width));
                }

                continue;
            }

            var factor = _factors.AsSpan(_factorOf[v] * FactorSize, FactorSize);
            Array.Clear(hessian);
            Array.Clear(vector);
            _design.AddNormalEquations(v, v + 1, _frame, hessian, vector);
            (spectrum ??= new Spectrum(_width)).Decompose(hessian, factor, factor[hessian.Length..]);
            Dense.MultiplyTransposed(factor, vector, factor[^_width..]);
        }
    }

    /// <summary>One vertex's step, in the eigenvectors of its quadratic part.</summary>
    private readonly ref struct Ascent(
        int first, int rows, ReadOnlySpan<double> basis, ReadOnlySpan<double> give, Span<double> push, Span<double> point)
    {
        public int First { get; } = first;

        public int Rows { get; } = rows;

        public ReadOnlySpan<double> Basis { get; } = basis;

        public ReadOnlySpan<double> Give { get; } = give;

        public Span<double> Push { get; } = push;

        public Span<double> Point { get; } = point;
    }
}
