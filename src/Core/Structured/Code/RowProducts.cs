using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Threading;
using static DistributedGfl.Structured.Vectors;

namespace DistributedGfl.Structured;

/// <summary>X to X D, for a small matrix D and an X of many rows. Both are stored row by row.</summary>
internal sealed class RowProducts(int count, double[] matrix, int inner, int outer)
    : LinearOperator(checked(count * outer), checked(count * inner))
{
    private readonly double[] _transposed = [.. matrix.Select((_, at) => matrix[(at % inner * outer) + (at / inner)])];

    /// <summary>result = rows D.</summary>
    public void Multiply(ReadOnlySpan<double> rows, Span<double> result) => Multiply(rows, matrix, outer, result);

    /// <summary>result = rows D'.</summary>
    public void MultiplyTransposed(ReadOnlySpan<double> rows, Span<double> result) => Multiply(rows, _transposed, inner, result);

    internal override void Apply(double[] x, double[] result, Team team) =>
        team.Ranges(count, (begin, end) => Multiply(x.AsSpan((begin * inner)..(end * inner)), result.AsSpan(begin * outer)));

    internal override void ApplyTransposed(double[] y, double[] result, Team team) =>
        team.Ranges(count, (begin, end) => MultiplyTransposed(y.AsSpan((begin * outer)..(end * outer)), result.AsSpan(begin * inner)));

    internal override double[] ColumnSquares()
    {
        double[] atoms = [.. matrix.Chunk(outer).Select(atom => Dot(atom, atom))], squares = new double[ColumnCount];
        for (int row = 0; row < count; row++)
            atoms.CopyTo(squares, row * inner);
        return squares;
    }

    /// <summary>Tiles of four rows by two vectors stay in registers. The last tile of a row overlaps the one before.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Multiply(ReadOnlySpan<double> rows, ReadOnlySpan<double> right, int width, Span<double> result)
    {
        int depth = right.Length / width, count = rows.Length / depth, lanes = Vector<double>.Count, row = 0;
        fixed (double* left = rows, matrix = right, target = result[..(count * width)])
        {
            for (; row + 4 <= count && width >= lanes; row += 4)
            {
                for (int column = 0; column < width; column += 2 * lanes)
                {
                    nint low = Math.Min(column, width - lanes), high = Math.Min(column + lanes, width - lanes);
                    Vector<double> a0 = default, a1 = default, b0 = default, b1 = default;
                    Vector<double> c0 = default, c1 = default, d0 = default, d1 = default;
                    for (double* x = left + (row * depth), end = x + depth, entries = matrix; x < end; x++, entries += width)
                    {
                        Vector<double> first = Vector.Load(entries + low), second = Vector.Load(entries + high);
                        Accumulate(ref a0, ref a1, x[0], first, second);
                        Accumulate(ref b0, ref b1, x[depth], first, second);
                        Accumulate(ref c0, ref c1, x[2 * depth], first, second);
                        Accumulate(ref d0, ref d1, x[3 * depth], first, second);
                    }

                    double* tile = target + (row * width);
                    StoreColumn(tile + low, width, a0, b0, c0, d0);
                    StoreColumn(tile + high, width, a1, b1, c1, d1);
                }
            }
        }

        for (; row < count; row++)
        {
            var sum = result.Slice(row * width, width);
            sum.Clear();
            for (int k = 0; k < depth; k++)
                Add(sum, rows[(row * depth) + k], right[(k * width)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Accumulate(
        ref Vector<double> low, ref Vector<double> high, double factor, Vector<double> first, Vector<double> second)
    {
        var x = new Vector<double>(factor);
        low = Vector.MultiplyAddEstimate(x, first, low);
        high = Vector.MultiplyAddEstimate(x, second, high);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void StoreColumn(double* at, nint stride, Vector<double> a, Vector<double> b, Vector<double> c, Vector<double> d)
    {
        a.Store(at);
        b.Store(at + stride);
        c.Store(at + (2 * stride));
        d.Store(at + (3 * stride));
    }
}
