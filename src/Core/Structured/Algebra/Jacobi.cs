namespace DistributedGfl.Structured;

/// <summary>The diagonal alone, for patterns whose factor would be too large. Shifts are as in <see cref="SparseCholesky"/>.</summary>
internal sealed class Jacobi(double[] shifts) : IFactor
{
    private double[] _inverse = [];

    public void Factor(SparseMatrix rows, double[] diagonal) =>
        _inverse = [.. rows.ColumnSquares().SelectMany((square, j) => shifts.Select(shift => 1 / (square + diagonal[j] + shift)))];

    public void Solve(double[] vector) => Vectors.Multiply(vector, vector, _inverse);
}
