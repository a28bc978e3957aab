using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>
/// Balances a dual point of any penalty by the least change: with (A'A + R'M R) z equal to the imbalance, theta loses A z and the
/// duals gain M R z. The system is always consistent, so the null space of R need not be known.
/// </summary>
internal sealed class LeastSquaresRepair(Composite problem)
{
    private readonly ConjugateGradients _gradients = new(problem.Length, problem.Loop);
    private readonly double[] _image = new double[problem.Design.RowCount], _rows = new double[problem.Structure.RowCount];
    private readonly double[] _solution = new double[problem.Length], _back = new double[problem.Length];

    public static bool IsWithin(double[] values, double[] limits)
    {
        for (int j = 0; j < values.Length; j++)
        {
            if (!(Math.Abs(values[j]) <= limits[j]))
                return false;
        }

        return true;
    }

    /// <summary>Changes theta and the duals, and returns the certificate that they then give.</summary>
    public Certificate Certify(double[] x, double[] theta, double[] duals, Metric metric)
    {
        double[] pull = new double[x.Length], limit = problem.Allowance(theta, duals);
        Vectors.Threshold(pull, 0, problem.Imbalance(theta, duals), 1, problem.Sparsity);
        Vectors.Combine(limit, 0.25, limit, 0, limit);
        for (int round = 0; round < 4; round++)
        {
            double[] left = problem.Imbalance(theta, duals);
            problem.Team.Add(left, -1, pull);
            if (Solve(metric, left, residual => IsWithin(residual, limit)) == 0)
                break;
            Move(metric, theta, duals);
        }

        return problem.Certify(x, theta, duals);
    }

    /// <summary>Removes all but a share of the imbalance that sparsity does not absorb, and adds z to <paramref name="sum"/>.</summary>
    public void Reduce(double[] theta, double[] duals, Metric metric, double share, double[] sum)
    {
        double[] left = problem.Imbalance(theta, duals);
        Vectors.Threshold(left, 1, left, -1, problem.Sparsity);
        Solve(metric, left, _gradients.Below(share, left));
        Move(metric, theta, duals);
        problem.Team.Add(sum, 1, _solution);
    }

    private int Solve(Metric metric, double[] left, Predicate<double[]> isSmall) => _gradients.Solve(
        (z, result) =>
        {
            Images(metric, z);
            problem.Design.ApplyTransposed(_image, result, problem.Team);
            problem.Structure.ApplyTransposed(_rows, _back, problem.Team);
            problem.Team.Add(result, 1, _back);
        },
        metric.Precondition,
        left,
        _solution,
        isSmall,
        metric.MostIterations);

    private void Move(Metric metric, double[] theta, double[] duals)
    {
        Images(metric, _solution);
        problem.Team.Add(theta, -1, _image);
        problem.Team.Add(duals, 1, _rows);
    }

    private void Images(Metric metric, double[] z)
    {
        problem.Design.Apply(z, _image, problem.Team);
        problem.Structure.Apply(z, _rows, problem.Team);
        metric.Weigh(_rows);
    }
}

/// <summary>How freely each dual may move.</summary>
/// <param name="Weigh">Multiplies a vector of rows by M.</param>
/// <param name="Precondition">Roughly solves A'A + R'M R.</param>
/// <param name="MostIterations">The most conjugate gradients for one system.</param>
internal sealed record Metric(Action<double[]> Weigh, Action<double[]> Precondition, int MostIterations);
