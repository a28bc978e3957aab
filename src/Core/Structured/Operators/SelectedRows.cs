using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>
/// A design with some rows set to zero, and perhaps with the mean of the others taken off each column, which is what fitting an
/// intercept amounts to. Nothing is copied.
/// </summary>
/// <param name="whole">The design.</param>
/// <param name="kept">1 for a row that is kept, and 0 for one that is not.</param>
/// <param name="centred">Whether to take off the mean.</param>
internal sealed class SelectedRows(LinearOperator whole, double[] kept, bool centred) : LinearOperator(whole.RowCount, whole.ColumnCount)
{
    private readonly double _count = kept.Sum();
    private readonly double[] _projected = new double[kept.Length];

    internal override long Work => whole.Work;

    /// <summary>The mean of the kept rows if they are centred, and otherwise 0.</summary>
    public double Mean(double[] y) => centred ? Vectors.Dot(y, kept) / _count : 0;

    /// <summary>Does to a vector what is done to each column.</summary>
    public double[] Project(double[] y, double[] result)
    {
        Vectors.Combine(result, 1, y, -Mean(y), kept);
        Vectors.Multiply(result, result, kept);
        return result;
    }

    internal override void Apply(double[] x, double[] result, Team team)
    {
        whole.Apply(x, result, team);
        Project(result, result);
    }

    internal override void ApplyTransposed(double[] y, double[] result, Team team) =>
        whole.ApplyTransposed(Project(y, _projected), result, team);

    internal override void ApplyOuter(double[] y, double[] weights, double[] result, Team team)
    {
        whole.ApplyOuter(Project(y, _projected), weights, result, team);
        Project(result, result);
    }

    /// <summary>Those of all rows. A column that is constant to within rounding counts as zero.</summary>
    internal override double[] ColumnSquares()
    {
        if (!centred)
            return whole.ColumnSquares();
        using var team = new Team(1);
        double[] sums = new double[ColumnCount];
        whole.ApplyTransposed(Vectors.Filled(RowCount, 1), sums, team);
        return [.. whole.ColumnSquares()
            .Zip(sums, (square, sum) => square - (sum * sum / RowCount) is var rest && rest > 1e-14 * square ? rest : 0)];
    }

    internal override double[] StoredSquares() => whole.StoredSquares();

    internal override LinearOperator On(Face face, Team team) => new SelectedRows(whole.On(face, team), kept, centred);
}
