using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>
/// A primal-dual interior-point method for a penalty given by its rows. It takes a few tens of steps however ill-conditioned R is.
/// Each solves A'A + R'M R by conjugate gradients, from a factor in which A'A is replaced by its diagonal.
/// </summary>
internal sealed class InteriorPoint : IScheme
{
    private const double ShareOfReach = 0.99, Accuracy = 1e-6;
    private const int MostSteps = 200;

    private readonly Composite _problem;
    private readonly SparseMatrix _matrix, _weighed;
    private readonly Cones _cones;
    private readonly IFactor _factor;
    private readonly Metric _metric;
    private readonly LeastSquaresRepair _repair;
    private readonly double[] _x, _direction, _curvatures, _theta, _duals, _change;
    private readonly double[]? _diagonal;
    private readonly double _objective;
    private bool _inside;
    private int _steps;

    /// <param name="problem">A problem made by <see cref="PenaltyRows"/>.</param>
    /// <param name="start">The first point, which is taken over.</param>
    public InteriorPoint(Composite problem, double[] start)
    {
        (_problem, _x, _matrix) = (problem, start, (SparseMatrix)problem.Structure);
        (_direction, _theta) = (new double[start.Length], problem.Residual(start, new double[problem.Design.RowCount]));
        (_duals, _change) = (new double[_matrix.RowCount], new double[_matrix.RowCount]);
        _curvatures = problem.Curvatures();

        // Where each observation is of one value, the factor is exact, but for a trace of curvature that keeps it regular.
        bool exact = problem.Design is SparseMatrix design
            && Enumerable.Range(0, design.RowCount).All(row => design.ColumnsOf(row).Length <= 1);
        if (exact)
            _curvatures = [.. _curvatures.Zip(problem.Design.ColumnSquares(), (typical, square) => square > 0 ? square : 1e-14 * typical)];
        _diagonal = (problem.Design as SparseMatrix)?.FullDiagonal();
        _objective = (Vectors.Dot(_theta, _theta) / 2) + problem.Penalty(start);
        _matrix.Apply(start, _change, problem.Team);
        _cones = new Cones(problem.Groups, problem.Team, [.. _change], _objective / problem.Groups.Count);
        (_weighed, _factor, _repair) = (_matrix.Times(1), IFactor.For(_matrix, problem.Loop.Hurry), new LeastSquaresRepair(problem));
        _metric = new Metric(_cones.Weigh, _factor.Solve, exact && _factor is not Jacobi ? 100 : 5000);
        Rescale();
    }

    public int Stride => 1;

    public bool Step()
    {
        if (!_inside || _problem.Groups.Count == 0)
            return false;
        double gap = _cones.Gap(0), centring = Math.Pow(_cones.Gap(Math.Min(1, Direct())) / gap, 3);
        _cones.Correct(centring * gap / _problem.Groups.Count);
        double step = Math.Min(1, ShareOfReach * Direct());
        if (!(step > 1e-6))
            return false;
        _problem.Team.Add(_x, step, _direction);
        _cones.Advance(step);
        return Rescale() && ++_steps < MostSteps && gap > 1e-30 * _objective;
    }

    public Certificate Certify(double[] fit)
    {
        _x.CopyTo(fit, 0);
        if (_diagonal is not null)
            return _problem.CertifyDiagonal(fit, _diagonal, _cones.Duals);
        _cones.Duals.CopyTo(_duals, 0);
        _problem.Residual(fit, _theta);
        return _inside ? _repair.Certify(fit, _theta, _duals, _metric) : _problem.Certify(fit, _theta, _duals);
    }

    private bool Rescale()
    {
        if (!(_inside = _cones.Scale()))
            return false;
        _cones.WeighRows(_matrix, _weighed);
        _factor.Factor(_weighed, _curvatures);
        return true;
    }

    /// <summary>Newton's step is the repair of the aimed-at duals. The second round mends what rounding did to the first.</summary>
    private double Direct()
    {
        _cones.AimDuals(_duals);
        _problem.Residual(_x, _theta);
        Array.Clear(_direction);
        for (int round = 0; round < 2; round++)
            _repair.Reduce(_theta, _duals, _metric, round == 0 ? Accuracy : 1e-3, _direction);
        _matrix.Apply(_direction, _change, _problem.Team);
        return _cones.Direct(_change, _duals);
    }
}
