using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>
/// Algorithm 1 of Lin, Pham and Ruszczyński: the loss and the penalty are linearized in turn, with the update test after each.
/// </summary>
internal sealed class AlternatingLinearization(Composite problem, IPenaltyStep proximal, double[] start, int mostSteps) : IScheme
{
    private const double Accuracy = 1e-2;

    private readonly double[] _trial = new double[problem.Length], _subgradient = new double[problem.Length];
    private readonly double[] _pullChange = new double[problem.Length];
    private readonly double[] _residual = new double[problem.Design.RowCount], _change = new double[problem.Design.RowCount];
    private int _steps;

    public ProximalCentre Centre { get; } = new(problem, start, problem.Curvatures());

    public int Stride => Math.Max(10, _steps / 3);

    public bool Step()
    {
        double[] point = Centre.Point, give = Centre.Give;
        Centre.MinimisePenalty(proximal, _trial);
        for (int j = 0; j < _trial.Length; j++)
            _subgradient[j] = Centre.Pull[j] - ((_trial[j] - point[j]) / give[j]);
        Centre.TryMove(_trial, problem.Residual(_trial, _residual), problem.Penalty(_trial), Centre.LossError(_residual));

        // The f-subproblem's solution is this point plus D^-1 A' times the change in theta.
        for (int j = 0; j < _trial.Length; j++)
            _trial[j] = point[j] + (give[j] * (Centre.Pull[j] - _subgradient[j]));
        Centre.MinimiseLoss(problem.Design, give, problem.Residual(_trial, _residual), Accuracy, _change);
        problem.Design.ApplyTransposed(_change, _pullChange, problem.Team);
        Centre.MoveTheta(1, _change, _pullChange);
        Vectors.AddProduct(_trial, 1, give, _pullChange);
        double penalty = problem.Penalty(_trial);
        Centre.TryMove(_trial, problem.Residual(_trial, _residual), penalty, penalty - Vectors.Dot(_subgradient, _trial));
        return ++_steps < mostSteps;
    }

    public Certificate Certify(double[] fit)
    {
        Centre.Point.CopyTo(fit, 0);
        return proximal.Certify(fit, Centre.Theta);
    }
}
