namespace DistributedGfl.Structured;

/// <summary>
/// The state of alternating linearization: the best point so far, and the residual theta at which the loss is linearized. Only
/// the update test moves the point, so its objective never rises.
/// </summary>
internal sealed class ProximalCentre
{
    /// <summary>The share of the decrease that the model predicts which a step must achieve.</summary>
    private const double Gamma = 0.2;

    private readonly Composite _problem;
    private readonly ConjugateGradients _gradients;
    private readonly double[] _residual, _left, _target;
    private double _penalty;

    public ProximalCentre(Composite problem, double[] start, double[] diagonal)
    {
        int rows = problem.Design.RowCount;
        (_problem, _gradients, Point) = (problem, new ConjugateGradients(rows, problem.Loop), [.. start]);
        (_residual, _penalty) = (problem.Residual(start, new double[rows]), problem.Penalty(start));
        (_left, _target) = (new double[rows], new double[start.Length]);
        (Theta, Pull, Give) = (new double[rows], new double[start.Length], Array.ConvertAll(diagonal, entry => 1 / entry));
    }

    public double[] Point { get; }

    public double[] Theta { get; }

    /// <summary>A'theta.</summary>
    public double[] Pull { get; }

    /// <summary>The inverse of the diagonal matrix D.</summary>
    public double[] Give { get; }

    /// <summary>The factor by which the penalty is for now taken to be stronger than it is.</summary>
    public double Boost { get; set; } = 1;

    public double Objective => (Vectors.Dot(_residual, _residual) / 2) + (Boost * _penalty);

    /// <summary>Solves the h-subproblem.</summary>
    public void MinimisePenalty(IPenaltyStep proximal, double[] result)
    {
        Point.CopyTo(_target, 0);
        Vectors.AddProduct(_target, 1, Give, Pull);
        proximal.Solve(_target, Array.ConvertAll(Give, own => Boost * own), Point, result);
    }

    /// <summary>
    /// Solves the f-subproblem (B'B + D) x = B'e in the form (I + B D^-1 B') change = e, where theta's change is the unknown. Conjugate
    /// gradients on it are those that D preconditions, and each of them raises the dual however early they stop.
    /// </summary>
    public void MinimiseLoss(LinearOperator design, double[] give, double[] residual, double accuracy, double[] change)
    {
        var team = _problem.Team;
        team.Combine(_left, 1, residual, -1, Theta);
        _gradients.Solve(
            (vector, result) =>
            {
                design.ApplyOuter(vector, give, result, team);
                team.Add(result, 1, vector);
            },
            null,
            _left,
            change,
            _gradients.Below(accuracy, _left),
            (4 * Math.Min(500, Math.Min(design.RowCount, design.ColumnCount))) + 10);
    }

    public void MoveTheta(double step, double[] change, double[] pullChange)
    {
        _problem.Team.Add(Theta, step, change);
        _problem.Team.Add(Pull, step, pullChange);
    }

    /// <summary>How far the loss at a point with this residual lies above its linearization: 1/2 ||residual - theta||^2.</summary>
    public double LossError(double[] residual)
    {
        _problem.Team.Combine(_left, 1, residual, -1, Theta);
        return _problem.Team.Dot(_left, _left) / 2;
    }

    /// <summary>
    /// What an exact solution of the h-subproblem is sure to gain. It is a sum of squares, so it still has digits when the
    /// difference of two objectives has none.
    /// </summary>
    public double SureGain(double[] trial, double lossError) =>
        trial.Select((x, j) => (x - Point[j]) * (x - Point[j]) / Give[j]).Sum() + LossError(_residual) - lossError;

    /// <summary>The update test (10): moves to the trial point if its objective falls by a share of what the model promised.</summary>
    /// <param name="trial">The solution of a subproblem.</param>
    /// <param name="residual">Its residual.</param>
    /// <param name="penalty">Its penalty.</param>
    /// <param name="modelError">How far its objective lies above the subproblem's model.</param>
    /// <param name="sureGain">A lower bound on the decrease, if one is known.</param>
    public bool TryMove(double[] trial, double[] residual, double penalty, double modelError, double sureGain = double.NegativeInfinity)
    {
        double gain = Math.Max(sureGain, Objective - (Vectors.Dot(residual, residual) / 2) - (Boost * penalty));
        if (!(gain > 0 && gain >= Gamma * (gain + modelError)))
            return false;
        trial.CopyTo(Point, 0);
        residual.CopyTo(_residual, 0);
        _penalty = penalty;
        return true;
    }
}
