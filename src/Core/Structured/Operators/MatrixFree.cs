using DistributedGfl.Generating;
using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>A matrix given by the caller's two products, which are called from one thread at a time.</summary>
internal sealed class MatrixFree : LinearOperator
{
    private const int Probes = 32;

    private readonly Action<ReadOnlySpan<double>, Span<double>> _multiply, _multiplyTransposed;
    private readonly double[] _squares;

    /// <summary>
    /// Estimates the columns' sizes from random products. A wrong transpose would make the bound false, so it is tried too.
    /// </summary>
    public MatrixFree(
        int rows,
        int columns,
        Action<ReadOnlySpan<double>, Span<double>> multiply,
        Action<ReadOnlySpan<double>, Span<double>> multiplyTransposed)
        : base(rows, columns)
    {
        (_multiply, _multiplyTransposed, _squares) = (multiply, multiplyTransposed, new double[columns]);
        double[] y = [], back = new double[columns], x = Probe(Probes, columns), image = new double[rows];
        for (int probe = 0; probe < Probes; probe++)
        {
            Call(multiplyTransposed, y = Probe(probe, rows), back);
            Vectors.AddProduct(_squares, 1.0 / Probes, back, back);
        }

        Call(multiply, x, image);
        double rounding = 1e-11 * Vectors.Norm(x) * (Vectors.Norm(back) + Vectors.Norm(image));
        if (!(Math.Abs(Vectors.Dot(y, image) - Vectors.Dot(x, back)) <= rounding))
            throw new ArgumentException(
                "y'(Ax) differs from x'(A'y): the second product is not the transpose of the first in double precision.",
                nameof(multiplyTransposed));
    }

    internal override void Apply(double[] x, double[] result, Team team) => Call(_multiply, x, result);

    internal override void ApplyTransposed(double[] y, double[] result, Team team) => Call(_multiplyTransposed, y, result);

    internal override double[] ColumnSquares() => _squares;

    private static double[] Probe(int seed, int length) =>
        [.. Enumerable.Range(0, length).Select(i => new SeededNumbers(1).Branch(seed).Normal(i))];

    private static void Call(Action<ReadOnlySpan<double>, Span<double>> product, double[] vector, double[] result)
    {
        Array.Clear(result);
        product(vector, result);
    }
}
