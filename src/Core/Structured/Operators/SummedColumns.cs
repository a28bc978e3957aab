using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>A matrix on a face, through its own products.</summary>
internal sealed class SummedColumns(LinearOperator whole, Face face) : LinearOperator(whole.RowCount, face.Count)
{
    private readonly double[] _spread = new double[whole.ColumnCount];

    internal override void Apply(double[] x, double[] result, Team team)
    {
        face.Spread(x, _spread);
        whole.Apply(_spread, result, team);
    }

    internal override void ApplyTransposed(double[] y, double[] result, Team team)
    {
        whole.ApplyTransposed(y, _spread, team);
        face.Sum(_spread, result);
    }

    internal override double[] ColumnSquares() => face.Sum(whole.ColumnSquares());
}
