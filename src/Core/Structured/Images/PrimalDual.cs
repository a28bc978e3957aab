using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Recovery;
using static DistributedGfl.Structured.Vectors;

namespace DistributedGfl.Structured;

/// <summary>
/// The primal-dual iteration of Condat and Vũ on an image: a gradient step on x, then a projected step on the duals at 2 x - x_before.
/// Each pixel and each group of edges has its own step, so that a strength map does not slow it.
/// </summary>
internal sealed class PrimalDual : IScheme
{
    private const double Growth = 0.06, DualShare = 0.4;

    private readonly Composite _problem;
    private readonly Raster _raster;
    private readonly Convolution _blur;
    private readonly Gradient _gradient;
    private readonly double[] _x, _ahead, _misfit, _duals, _dualSteps;
    private readonly double _curvature, _typicalWeight;
    private readonly bool _identity;
    private LeastSquaresRepair? _repair;
    private (int Step, double[] X, double[] Duals) _balanced;
    private double _rho = 0.05;
    private int _steps;

    public PrimalDual(Composite problem, Raster raster, double[] start)
    {
        (_problem, _raster, _blur, _gradient) = (problem, raster, (Convolution)problem.Design, (Gradient)problem.Structure);
        (_x, _ahead, _misfit, _duals) = (start, new double[start.Length], new double[start.Length], new double[_gradient.RowCount]);

        // The rows of A sum to at most 1, so its largest column sum bounds A'A.
        _blur.ApplyTransposed(Filled(start.Length, 1), _ahead, problem.Team);
        (_curvature, _identity) = (_ahead.Max(), _blur.IsIdentity);
        double[] weights = _gradient.Weights;
        _typicalWeight = Math.Sqrt(Dot(weights, weights) / weights.Length);
        _balanced = _identity ? (0, [], []) : (0, [.. start], [.. _duals]);
        int groups = problem.Groups.Count;
        _dualSteps = [.. weights.Select((weight, e) =>
            weight > 0 ? weight / Math.Pow(Math.Max(weight, weights[(e + groups) % weights.Length]), 2) : 0)];
    }

    public int Stride => _identity ? Math.Max(50, _steps / 4) : Math.Max(400, _steps / 3);

    /// <summary>Without blur or mask the loss is strongly convex, and a rho that grows with the steps accelerates the method.</summary>
    public bool Step()
    {
        if (_identity)
            _rho = Growth * (_steps + 2);
        else
            _raster.EachRow(_problem.Team, FindMisfit);
        _raster.EachRow(_problem.Team, StepPixels);
        _raster.EachRow(_problem.Team, StepDuals);
        if (++_steps >= (1.3 * _balanced.Step) + 20 && !_identity)
            Balance();
        return true;
    }

    public Certificate Certify(double[] fit)
    {
        AverageRegions(fit);
        if (_problem.Objective(_x) < _problem.Objective(fit))
            _x.CopyTo(fit, 0);
        if (_identity)
            return _problem.CertifyDiagonal(fit, _blur.Scale, _duals);
        double[] theta = _problem.Residual(_x, _misfit), duals = [.. _duals];
        if (_steps == 0)
            return _problem.Certify(fit, theta, duals);

        // Most of the imbalance goes where it costs least, and the rest where the system is well conditioned. One dual that a round
        // pushed out of its ball would scale the whole point down, so it is put back, and the next round moves the others instead.
        _repair ??= new LeastSquaresRepair(_problem);
        int rounds = Math.Clamp(_steps / 150, 1, 40), each = Math.Clamp(_steps / 6, 60, 6000) / rounds;
        for (int round = 0; round < rounds; round++)
        {
            _repair.Reduce(theta, duals, SlackMetric(duals, 0.03, 0.03, each), 1e-3, _ahead);
            _raster.EachRow(_problem.Team, (row, scratch) => ProjectRow(duals, row, scratch));
        }

        return _repair.Certify(fit, theta, duals, SlackMetric(duals, 0.1, 1, 2000));
    }

    /// <summary>
    /// Moves rho towards a share of the value at which the pixels and the duals have lately gone equally far, each in its own norm.
    /// </summary>
    private void Balance()
    {
        var (team, (_, x, duals)) = (_problem.Team, _balanced);
        team.Add(x, -1, _x);
        team.Add(duals, -1, _duals);
        double even = DualShare * _typicalWeight * Math.Sqrt(team.Dot(duals, duals) / (8 * team.Dot(x, x)));
        if (even > 0 && double.IsFinite(even))
            _rho = Math.Clamp(Math.Sqrt(_rho * even), 1e-6, 1e3);
        _x.CopyTo(x, 0);
        _duals.CopyTo(duals, 0);
        _balanced.Step = _steps;
    }

    /// <summary>A dual strictly inside its ball joins the ends of its edges, and the optimum is flat on what they connect.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AverageRegions(double[] fit)
    {
        var (groups, pixels) = (_problem.Groups, _raster.Pixels);
        int[] regions = new int[pixels];
        var sets = new Graphs.DisjointSets(regions);
        for (int e = 0; e < 2 * pixels; e++)
        {
            if (_gradient.Weights[e] > 0 && groups.Length(_duals, e < groups.Count ? e : e - pixels) < _problem.Lambda * (1 - 1e-12))
                sets.Join(e < pixels ? e : e - pixels, e < pixels ? e + 1 : e - pixels + _raster.Columns);
        }

        var face = new Face(regions, sets.Number());
        for (int first = 0; first < fit.Length; first += pixels)
            face.Average(_x.AsSpan(first), fit.AsSpan(first));
    }

    /// <summary>A dual on the edge of its ball can hardly move, since the whole point would have to be scaled down after it.</summary>
    private Metric SlackMetric(double[] duals, double weight, double floor, int mostIterations)
    {
        var groups = _problem.Groups;
        double[] freedom = new double[_gradient.Weights.Length], weights = _gradient.Weights;
        for (int e = 0; e < freedom.Length; e++)
        {
            double slack = _problem.Lambda > 0 ? Math.Max(0, 1 - (groups.Length(duals, e % groups.Count) / _problem.Lambda)) : 0;
            freedom[e] = weights[e] > 0 && _problem.Lambda > 0 ? weight * (floor + slack) * _dualSteps[e] / weights[e] : 0;
        }

        double[] inverse = _gradient.SumOverEdges([.. freedom.Zip(weights, (own, edge) => own * edge * edge)]);
        double[] squares = _blur.ColumnSquares();
        for (int j = 0; j < inverse.Length; j++)
            inverse[j] = inverse[j] + squares[j] is > 0 and var sum ? 1 / sum : 0;
        return new Metric(
            rows => _problem.Team.Ranges(freedom.Length, (begin, end) =>
            {
                for (int at = begin; at < rows.Length; at += freedom.Length)
                    Multiply(rows.AsSpan(at, end - begin), rows.AsSpan(at), freedom.AsSpan(begin));
            }),
            vector => _problem.Team.Multiply(vector, vector, inverse),
            mostIterations);
    }

    /// <summary>scale (A x - y), whose sum over windows is the loss's gradient.</summary>
    private void FindMisfit(int row, Span<double> scratch)
    {
        for (int channel = 0; channel < _raster.Channels; channel++)
        {
            Span<double> misfit = _raster.Row(_misfit, channel, row), scale = _raster.Row(_blur.Scale, channel, row);
            _blur.SumRow(_x, channel, row, misfit, scratch);
            Multiply(misfit, misfit, scale);
            Add(misfit, -1, _raster.Row(_problem.Response, channel, row));
            Multiply(misfit, misfit, scale);
        }
    }

    /// <summary>The differences have a squared norm below 8, which gives the longest step that converges.</summary>
    private void StepPixels(int row, Span<double> scratch)
    {
        double step = 1 / ((0.55 * _curvature) + (8 * _rho));
        for (int channel = 0; channel < _raster.Channels; channel++)
        {
            Span<double> x = _raster.Row(_x, channel, row), next = scratch[x.Length..];
            if (_identity)
                Combine(next, 1, x, -1, _raster.Row(_problem.Response, channel, row));
            else
                _blur.SumRow(_misfit, channel, row, next, scratch);
            _gradient.AddOutflow(_duals, channel, row, next);
            Combine(next, 1, x, -step, next);
            if (_problem.Sparsity > 0)
                Threshold(next, 1, next, -1, step * _problem.Sparsity);
            Combine(_raster.Row(_ahead, channel, row), 2, next, -1, x);
            next.CopyTo(x);
        }
    }

    private void StepDuals(int row, Span<double> scratch)
    {
        for (int channel = 0; channel < _raster.Channels; channel++)
            _gradient.AddDifferences(_ahead, channel, row, _rho, _dualSteps, _duals, scratch);
        ProjectRow(_duals, row, scratch);
    }

    private void ProjectRow(double[] duals, int row, Span<double> scratch)
    {
        for (int first = row * _raster.Columns; first < _problem.Groups.Count; first += _raster.Pixels)
            Project(duals, first, scratch[.._raster.Columns]);
    }

    /// <summary>Projects a row of groups onto their balls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Project(double[] duals, int first, Span<double> factors)
    {
        int stride = _problem.Groups.Stride, count = factors.Length, i = 0;
        double lambda = _problem.Lambda, least = Math.Max(lambda, double.Epsilon);
        if (stride == duals.Length)
        {
            Threshold(duals.AsSpan(first, count), 0, duals.AsSpan(first), 1, lambda);
            return;
        }

        factors.Clear();
        for (int at = first; at < duals.Length; at += stride)
            AddProduct(factors, 1, duals.AsSpan(at), duals.AsSpan(at));
        for (; i + Vector<double>.Count <= count; i += Vector<double>.Count)
            Store(
                factors, i, new Vector<double>(lambda) / Vector.MaxNative(Vector.SquareRoot(Load(factors, i)), new Vector<double>(least)));
        for (; i < count; i++)
            factors[i] = lambda / Math.Max(Math.Sqrt(factors[i]), least);
        for (int at = first; at < duals.Length; at += stride)
            Multiply(duals.AsSpan(at, count), duals.AsSpan(at), factors);
    }
}
