using System.Runtime.CompilerServices;
using DistributedGfl.Recovery;
using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>
/// The form of every structured problem: minimise 1/2 ||y - A x||^2 + lambda sum_g ||R_g x|| + s ||x||_1. Its dual is to maximise
/// theta'y - 1/2 ||theta||^2 subject to ||u_g|| &lt;= lambda and |A'theta - R'u| &lt;= s.
/// </summary>
internal sealed class Composite(
    LinearOperator design, double[] response, LinearOperator structure, RowGroups groups, double lambda, double sparsity, GapLoop loop)
{
    /// <summary>An imbalance of this share of the terms that make it up is rounding.</summary>
    private const double Rounding = 1e-13;

    private readonly double[] _residual = new double[design.RowCount], _differences = new double[structure.RowCount];
    private readonly double[] _imbalance = new double[design.ColumnCount], _outflow = new double[design.ColumnCount];
    private readonly double[] _designSizes = Array.ConvertAll(design.StoredSquares(), Math.Sqrt);
    private readonly double[] _structureSizes = Array.ConvertAll(structure.ColumnSquares(), Math.Sqrt);

    public LinearOperator Design => design;

    public double[] Response => response;

    public LinearOperator Structure => structure;

    public RowGroups Groups => groups;

    public double Lambda => lambda;

    public double Sparsity => sparsity;

    public GapLoop Loop => loop;

    public Team Team => loop.Team;

    public int Length => design.ColumnCount;

    /// <summary>The diagonal of A'A, with the mean of the others for a column of zeros.</summary>
    public double[] Curvatures()
    {
        double[] squares = design.ColumnSquares();
        double mean = squares.Where(square => square > 0).DefaultIfEmpty(1).Average();
        return Array.ConvertAll(squares, square => square > 0 ? square : mean);
    }

    /// <summary>result = y - A x.</summary>
    public double[] Residual(double[] x, double[] result)
    {
        design.Apply(x, result, Team);
        Team.Combine(result, 1, response, -1, result);
        return result;
    }

    public double Objective(double[] x) => (Team.Dot(Residual(x, _residual), _residual) / 2) + Penalty(x);

    /// <summary>Both penalties.</summary>
    public double Penalty(double[] x)
    {
        structure.Apply(x, _differences, Team);
        return Team.Sum(groups.Count, (begin, end) => lambda * Lengths(_differences, begin, end).Sum)
            + (sparsity == 0 ? 0
                : Team.Sum(Length, (begin, end) => sparsity * new ArraySegment<double>(x, begin, end - begin).Sum(Math.Abs)));
    }

    /// <summary>A'theta - R'u, in a buffer that the next call overwrites.</summary>
    public double[] Imbalance(double[] theta, double[] duals)
    {
        design.ApplyTransposed(theta, _imbalance, Team);
        structure.ApplyTransposed(duals, _outflow, Team);
        Team.Add(_imbalance, -1, _outflow);
        return _imbalance;
    }

    /// <summary>For each coefficient, the imbalance that rounding alone can explain.</summary>
    public double[] Allowance(double[] theta, double[] duals)
    {
        double[] allowance = new double[Length];
        Team.Combine(allowance, Rounding * Math.Sqrt(Team.Dot(theta, theta)), _designSizes, Rounding * Longest(duals), _structureSizes);
        return allowance;
    }

    /// <summary>
    /// The certificate of x from any theta and u, which are scaled down until they are feasible. Without sparsity that needs an
    /// imbalance that is rounding, and otherwise the bound is zero. What rounding leaves is charged at the size of x.
    /// </summary>
    public Certificate Certify(double[] x, double[] theta, double[] duals)
    {
        double[] allowance = Allowance(theta, duals), imbalance = Imbalance(theta, duals);
        var parts = Team.Map(Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            double largest = 0, work = 0;
            for (int j = begin; j < end; j++)
            {
                double size = Math.Abs(imbalance[j]), beyond = Math.Max(size - allowance[j], 0);
                largest = Math.Max(largest, beyond);
                work += (Math.CopySign(beyond, imbalance[j]) * x[j]) - ((size - beyond) * Math.Abs(x[j]));
            }

            return (Largest: largest, Work: work);
        });
        double worst = parts.Aggregate(0.0, (most, part) => Math.Max(most, part.Largest));
        return Certify(x, theta, duals, parts.Sum(part => part.Work), worst <= sparsity ? 1 : sparsity / worst);
    }

    /// <summary>The certificate where A is diagonal and has no zero: every u has its own theta, and nothing needs repair.</summary>
    public Certificate CertifyDiagonal(double[] x, double[] diagonal, double[] duals)
    {
        double[] theta = Residual(x, _imbalance);
        structure.ApplyTransposed(duals, _outflow, Team);
        double work = Team.Sum(Length, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            double sum = 0;
            for (int j = begin; j < end; j++)
            {
                double pull = Vectors.Clamp((diagonal[j] * theta[j]) - _outflow[j], sparsity);
                (theta[j], sum) = ((_outflow[j] + pull) / diagonal[j], sum + (pull * x[j]));
            }

            return sum;
        });
        return Certify(x, theta, duals, work, 1);
    }

    /// <summary>
    /// At the scale t the gap is 1/2 ||r - t theta||^2 + penalty - t (u'R x + v'x), in which the data's offset plays no part.
    /// </summary>
    private Certificate Certify(double[] x, double[] theta, double[] duals, double sparseWork, double mostScale)
    {
        double penalty = Penalty(x), longest = Longest(duals), work = sparseWork + Team.Dot(duals, _differences);
        double objective = (Team.Dot(Residual(x, _residual), _residual) / 2) + penalty;
        double best = (Team.Dot(theta, _residual) + work) / Team.Dot(theta, theta);
        double scale = Math.Min(best, Math.Min(mostScale, longest <= lambda ? 1 : lambda / longest));
        if (!(scale > 0))
            return new Certificate(objective, objective);
        Team.Add(_residual, -scale, theta);
        return new Certificate(objective, (Team.Dot(_residual, _residual) / 2) + Math.Max(0, penalty - (scale * work)));
    }

    private double Longest(double[] rows) =>
        Team.Map(groups.Count, (begin, end) => Lengths(rows, begin, end).Longest).Aggregate(0.0, Math.Max);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Sum, double Longest) Lengths(double[] rows, int begin, int end)
    {
        double sum = 0, longest = 0;
        for (int group = begin; group < end; group++)
        {
            double length = groups.Length(rows, group);
            (sum, longest) = (sum + length, Math.Max(longest, length));
        }

        return (sum, longest);
    }
}
