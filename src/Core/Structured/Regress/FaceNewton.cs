using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>
/// Alternating linearization with each f-subproblem confined to the face of the last h-subproblem's solution: one unknown for each
/// region. That is a Newton step on the dual of the proximal problem at the centre, so null steps converge however small D is, and
/// D can shrink until the centre moves to the optimum in a few steps. A weak penalty is approached from a strong one, whose faces
/// are small.
/// </summary>
internal sealed class FaceNewton : IScheme
{
    private const double Accuracy = 0.3, Growth = 3, MostReach = 1e9, MostBoostedReach = 10, MostBoost = 1e7;

    /// <summary>The share of the loss's model error that the update test counts. A face needs no accuracy before the last.</summary>
    private const double Leniency = 0.3;
    private const int Quick = 2, Hard = 6, MostNullSteps = 40, MostTrials = 16, MostSetbacks = 12;

    private readonly Composite _problem;
    private readonly GraphProximal _proximal;
    private readonly double[] _trial, _before, _pullChange, _residual, _change;
    private double _reach = 1, _trust = 1;
    private int _nullSteps, _setbacks;

    public FaceNewton(Composite problem, GraphProximal proximal, double[] start)
    {
        (_problem, _proximal) = (problem, proximal);
        (_trial, _before, _pullChange) = (new double[start.Length], new double[start.Length], new double[start.Length]);
        (_residual, _change) = (new double[problem.Design.RowCount], new double[problem.Design.RowCount]);

        // Newton's steps hardly feel a mild scaling, and the h-subproblem is quicker with equal weights.
        double[] curvatures = problem.Curvatures();
        Centre = new(
            problem, start, curvatures.Max() <= 10 * curvatures.Min() ? Vectors.Filled(start.Length, curvatures.Average()) : curvatures);
        problem.Design.ApplyTransposed(problem.Residual(start, _residual), _pullChange, problem.Team);
        double pull = _pullChange.Sum(Math.Abs), strength = proximal.TotalStrength;
        Centre.Boost = strength > 0 ? Math.Clamp(pull / strength, 1, MostBoost) : 1;
    }

    public ProximalCentre Centre { get; }

    public int Stride => Centre.Boost > 1 ? 12 : 4;

    public bool Step()
    {
        if (_nullSteps++ == 0)
        {
            Centre.MinimisePenalty(_proximal, _trial);
            _problem.Residual(_trial, _residual);
        }

        // Off the face the model has the curvature 1 / trust, for the regions that a long step would split.
        var face = _proximal.FaceOf(_trial);
        double[] give = Array.ConvertAll(face.Sum(Array.ConvertAll(Centre.Give, own => 1 / own)), weight => _trust / weight);
        Centre.MinimiseLoss(_problem.Design.On(face, _problem.Team), give, _residual, Accuracy, _change);
        Vectors.Combine(_change, _trust, _change, 0, _change);
        double step = Search(), error = Centre.LossError(_problem.Residual(_trial, _residual));
        _trust = Math.Clamp(_trust * (step == 1 ? 5 : Math.Sqrt(step)), 1 / _reach, 1);
        double before = Centre.Objective;
        if (Centre.TryMove(_trial, _residual, _problem.Penalty(_trial), Leniency * error, Centre.SureGain(_trial, error)))
        {
            if (before - Centre.Objective <= 0.1 * before)
                Weaken();
            Rescale(_nullSteps <= Quick && step == 1 ? Growth : _nullSteps >= Hard ? 1 / Growth : 1);
        }
        else if (_nullSteps >= MostNullSteps || step == 0)
        {
            _setbacks += Centre.Boost > 1 ? 0 : 1;
            Weaken();
            Rescale(1 / (Growth * Growth));
        }

        return _setbacks < MostSetbacks;
    }

    public Certificate Certify(double[] fit)
    {
        Centre.Point.CopyTo(fit, 0);
        return _proximal.Certify(fit, Array.ConvertAll(Centre.Theta, own => own / Centre.Boost));
    }

    /// <summary>Theta shrinks with the boost, which keeps it feasible.</summary>
    private void Weaken()
    {
        double boost = Math.Max(1, Centre.Boost / Growth);
        Centre.MoveTheta((boost / Centre.Boost) - 1, Centre.Theta, Centre.Pull);
        Centre.Boost = boost;
    }

    /// <summary>Divides D by a factor.</summary>
    private void Rescale(double factor)
    {
        factor = Math.Clamp(factor, 1 / _reach, (Centre.Boost > 1 ? MostBoostedReach : MostReach) / _reach);
        Vectors.Combine(Centre.Give, factor, Centre.Give, 0, Centre.Give);
        (_reach, _nullSteps) = (_reach * factor, 0);
    }

    /// <summary>
    /// Moves theta along its change until the dual's slope has mostly gone, and returns the step. The slope is
    /// (residual - theta)'change, and follows from the h-subproblem's solution with no product with A.
    /// </summary>
    private double Search()
    {
        _problem.Design.ApplyTransposed(_change, _pullChange, _problem.Team);
        _problem.Team.Add(_residual, -1, Centre.Theta);
        double first = Vectors.Dot(_residual, _change), square = Vectors.Dot(_change, _change), step = 0;
        (double Step, double Slope) low = (0, first), high = (1, 0);
        _trial.CopyTo(_before, 0);
        for (int trial = 0; trial < MostTrials && first > 0; trial++)
        {
            double share = Math.Clamp(low.Slope / (low.Slope - high.Slope), 0.25, 0.75);
            double next = trial == 0 ? 1 : low.Step + (share * (high.Step - low.Step));
            Centre.MoveTheta(next - step, _change, _pullChange);
            Centre.MinimisePenalty(_proximal, _trial);
            double slope = first - ((step = next) * square);
            for (int j = 0; j < _trial.Length; j++)
                slope -= _pullChange[j] * (_trial[j] - _before[j]);
            if (slope >= -0.5 * first && (trial == 0 || slope <= 0.7 * first))
                break;
            (slope > 0 ? ref low : ref high) = (step, slope);
        }

        return step;
    }
}
