using System.Runtime.CompilerServices;
using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>
/// The h-subproblem of any <see cref="PenaltyRows"/>, by ascent on its dual a group at a time, from the duals of the last solve.
/// </summary>
internal sealed class BlockAscent : IPenaltyStep
{
    private const int MostSweeps = 30;

    private readonly Composite _problem;
    private readonly SparseMatrix _matrix;
    private readonly LeastSquaresRepair _repair;
    private readonly Metric _metric;
    private readonly double[] _duals, _moved;
    private double[]? _steps;

    public BlockAscent(Composite problem)
    {
        (_problem, _matrix, _repair) = (problem, (SparseMatrix)problem.Structure, new LeastSquaresRepair(problem));
        (_duals, _moved) = (new double[_matrix.RowCount], new double[_matrix.RowCount]);
        double[] curvatures = problem.Curvatures();
        double weight = curvatures.Sum() / Math.Max(Vectors.Dot(_matrix.Values, _matrix.Values), 1e-100);
        var factor = IFactor.For(_matrix, problem.Loop.Hurry);
        factor.Factor(_matrix.Times(Math.Sqrt(weight)), curvatures);
        _metric = new Metric(rows => Vectors.Combine(rows, weight, rows, 0, rows), factor.Solve, 500);
    }

    /// <summary>The give must be the same in every call.</summary>
    public void Solve(double[] target, double[] give, double[] centre, double[] result)
    {
        _steps ??= Steps(give);
        _matrix.ApplyTransposed(_duals, result, _problem.Team);
        Vectors.Multiply(result, result, give);
        Vectors.Combine(result, 1, target, -1, result);
        for (int sweep = 0; sweep < MostSweeps; sweep++)
        {
            double gain = Sweep(give, _steps, result), distance = 0;
            for (int j = 0; j < result.Length; j++)
                distance += (result[j] - centre[j]) * (result[j] - centre[j]) / give[j];
            if (gain <= 1e-3 * distance)
                return;
        }
    }

    public Certificate Certify(double[] x, double[] theta) => _repair.Certify(x, [.. theta], [.. _duals], _metric);

    /// <summary>One over Gershgorin's bound on each group's R diag(give) R', which for a single row is exact.</summary>
    private double[] Steps(double[] give)
    {
        var groups = _problem.Groups;
        double[] steps = new double[groups.Count], load = new double[give.Length];
        for (int g = 0; g < steps.Length; g++)
        {
            var entries = Enumerable.Range(groups.Start(g), groups.Size(g))
                .Select(row => _matrix.ColumnsOf(row).ToArray()
                .Zip(_matrix.ValuesOf(row).ToArray(), (j, value) => (Column: j, Size: Math.Abs(value))).ToList()).ToList();
            entries.ForEach(row => row.ForEach(entry => load[entry.Column] += entry.Size * give[entry.Column]));
            steps[g] = 1 / entries.Max(row => row.Sum(entry => entry.Size * load[entry.Column]));
            entries.ForEach(row => row.ForEach(entry => load[entry.Column] = 0));
        }

        return steps;
    }

    /// <summary>Returns about twice what the dual gained.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Sweep(double[] give, double[] steps, double[] x)
    {
        var groups = _problem.Groups;
        double gain = 0;
        for (int g = 0; g < groups.Count; g++)
        {
            int first = groups.Start(g), end = first + groups.Size(g);
            for (int row = first; row < end; row++)
                _moved[row] = _duals[row] + (steps[g] * _matrix.RowTimes(row, x));
            double length = Math.Max(1, groups.Length(_moved, g));
            for (int row = first; row < end; row++)
            {
                double change = (_moved[row] / length) - _duals[row];
                (_duals[row], gain) = (_moved[row] / length, gain + (change * change / steps[g]));
                var columns = _matrix.ColumnsOf(row);
                var values = _matrix.ValuesOf(row);
                for (int k = 0; k < columns.Length; k++)
                    x[columns[k]] -= change * values[k] * give[columns[k]];
            }
        }

        return gain;
    }
}
