using DistributedGfl.Recovery;
using DistributedGfl.Structured;

namespace DistributedGfl.Experiments;

/// <summary>
/// FISTA as a fair rival: the product's own matrix products, proximal step and certificate, the longest safe step, and the adaptive
/// restart of O'Donoghue and Candès.
/// </summary>
internal sealed class Fista : IScheme
{
    private readonly Composite _problem;
    private readonly GraphProximal _proximal;
    private readonly double[] _x, _ahead, _next, _target, _residual, _give;
    private double _momentum = 1;
    private int _steps;

    private Fista(Composite problem)
    {
        (_problem, _proximal, _residual) = (problem, new GraphProximal(problem), new double[problem.Design.RowCount]);
        (_x, _ahead, _next) = (new double[problem.Length], new double[problem.Length], new double[problem.Length]);
        _target = Simulated.Noisy(_x, 1, 1);
        for (int power = 0; power < 30; power++)
        {
            Vectors.Combine(_target, 1 / Vectors.Norm(_target), _target, 0, _target);
            problem.Design.Apply(_target, _residual, problem.Team);
            problem.Design.ApplyTransposed(_residual, _target, problem.Team);
        }

        _give = Vectors.Filled(problem.Length, 1 / (1.05 * Vectors.Norm(_target)));
    }

    public int Stride => Math.Max(20, _steps / 25);

    public static Solution Solve(Regression regression, double lambda, SolverOptions options, IProgress<SolveProgress>? progress = null)
    {
        using var loop = new GapLoop(options, regression.Design.Work, progress, default);
        var problem = new RegressionRun(regression, null, loop).OnGraph(lambda);
        var (outcome, fit) = loop.Run(problem.Length, lambda, new Fista(problem));
        return GapLoop.Solution(outcome, fit, fit.Length, regression.Penalty.Graph);
    }

    public bool Step()
    {
        _problem.Design.ApplyTransposed(_problem.Residual(_ahead, _residual), _target, _problem.Team);
        Vectors.Combine(_target, 1, _ahead, _give[0], _target);
        _proximal.Solve(_target, _give, _ahead, _next);
        Vectors.Add(_ahead, -1, _next);
        Vectors.Combine(_x, 1, _next, -1, _x);
        double before = Vectors.Dot(_ahead, _x) > 0 ? 1 : _momentum;
        _momentum = (1 + Math.Sqrt(1 + (4 * before * before))) / 2;
        Vectors.Combine(_ahead, 1, _next, (before - 1) / _momentum, _x);
        _next.CopyTo(_x, 0);
        _steps++;
        return true;
    }

    public Certificate Certify(double[] fit)
    {
        _x.CopyTo(fit, 0);
        return _proximal.Certify(fit, _residual);
    }
}
