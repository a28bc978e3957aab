using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Kernels;
using DistributedGfl.Threading;
using static DistributedGfl.Structured.Vectors;

namespace DistributedGfl.Structured;

/// <summary>
/// A matrix with an array for each column. Products take four columns at a time, and sum in an order that no thread count changes.
/// </summary>
internal sealed class DenseMatrix(int rowCount, double[][] columns) : LinearOperator(rowCount, columns.Length)
{
    private const int Quad = 4, MostShares = 16, EntriesInShare = 1 << 15;

    /// <summary>Above this many rows, threads split the rows and not the columns.</summary>
    private const int Tall = 1 << 14;

    private double[]? _squares;
    private bool _backwards;

    internal override long Work => (long)RowCount * ColumnCount;

    internal override void Apply(double[] x, double[] result, Team team)
    {
        if (RowCount <= Tall)
        {
            SumShares(result, team, (j, sum) => AddQuad(sum, j, 0, x.AsSpan(j)));
            return;
        }

        Array.Clear(result);
        team.Ranges(RowCount, (begin, end) =>
        {
            for (int j = 0; j < ColumnCount; j += Quad)
                AddQuad(result.AsSpan(begin..end), j, begin, x.AsSpan(j));
        });
    }

    internal override void ApplyTransposed(double[] y, double[] result, Team team) =>
        EachQuad(team, (_, j) => DotQuad(y, j, result.AsSpan(j)));

    /// <summary>Each column is used twice while it is in the cache, so the matrix is read once.</summary>
    internal override void ApplyOuter(double[] y, double[] weights, double[] result, Team team)
    {
        if (RowCount > Tall)
        {
            base.ApplyOuter(y, weights, result, team);
            return;
        }

        SumShares(result, team, (j, sum) =>
        {
            Span<double> factors = [0, 0, 0, 0];
            DotQuad(y, j, factors);
            for (int k = 0; k < Quad && j + k < ColumnCount; k++)
                factors[k] *= weights[j + k];
            AddQuad(sum, j, 0, factors);
        });
    }

    internal override double[] ColumnSquares() => _squares ??= Array.ConvertAll(columns, column => Dot(column, column));

    /// <summary>A set of one shares its column. The sums are stored only if they take little room beside the matrix.</summary>
    internal override LinearOperator On(Face face, Team team)
    {
        var (first, members) = Groups.Of(Array.ConvertAll(face.SetOf, set => set < 0 ? face.Count : set), face.Count + 1, team);
        long stored = (long)RowCount * Enumerable.Range(0, face.Count).Count(set => first[set + 1] - first[set] > 1);
        if (stored > Math.Max(Work / 16, 1 << 22))
            return base.On(face, team);
        double[][] sums = new double[face.Count][];
        team.Each(face.Count, (set, _) =>
        {
            var own = members.AsSpan(first[set]..first[set + 1]);
            sums[set] = own.Length == 1 ? columns[own[0]] : [.. columns[own[0]]];
            foreach (int j in own[1..])
                Add(sums[set], 1, columns[j]);
        });
        return new DenseMatrix(RowCount, sums);
    }

    private int Shares => (int)Math.Clamp(Work / EntriesInShare, 1, MostShares);

    /// <summary>
    /// Products take the shares forwards and backwards in turn, so each starts with those that the last left in the cache.
    /// </summary>
    private void EachQuad(Team team, Action<int, int> body)
    {
        bool backwards = _backwards = !_backwards;
        team.Each(Shares, (turn, _) =>
        {
            int share = backwards ? Shares - 1 - turn : turn;
            long quads = (ColumnCount + Quad - 1) / Quad;
            for (long quad = quads * share / Shares, end = quads * (share + 1) / Shares; quad < end; quad++)
                body(share, (int)quad * Quad);
        });
    }

    private void SumShares(double[] result, Team team, Action<int, Span<double>> addQuad)
    {
        double[] sums = System.Buffers.ArrayPool<double>.Shared.Rent(Shares * RowCount);
        Array.Clear(sums, 0, Shares * RowCount);
        EachQuad(team, (share, j) => addQuad(j, sums.AsSpan(share * RowCount, RowCount)));
        Array.Clear(result);
        for (int share = 0; share < Shares; share++)
            Add(result, 1, sums.AsSpan(share * RowCount));
        System.Buffers.ArrayPool<double>.Shared.Return(sums);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddQuad(Span<double> sum, int j, int begin, ReadOnlySpan<double> x)
    {
        int done = 0;
        if (j + Quad <= ColumnCount)
        {
            var (p, q, r, s) = (x[0], x[1], x[2], x[3]);
            if (p == 0 && q == 0 && r == 0 && s == 0)
                return;
            ReadOnlySpan<double> a = columns[j].AsSpan(begin), b = columns[j + 1].AsSpan(begin);
            ReadOnlySpan<double> c = columns[j + 2].AsSpan(begin), d = columns[j + 3].AsSpan(begin);
            for (var next = new NextQuad(columns, j, begin); done + Vector<double>.Count <= sum.Length; done += Vector<double>.Count)
            {
                next.Fetch(done);
                Store(
                    sum, done,
                    Load(sum, done) + ((p * Load(a, done)) + (q * Load(b, done)) + ((r * Load(c, done)) + (s * Load(d, done)))));
            }
        }

        for (int k = 0; k < Quad && j + k < ColumnCount && done < sum.Length; k++)
            Add(sum[done..], x[k], columns[j + k].AsSpan(begin + done));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DotQuad(ReadOnlySpan<double> y, int j, Span<double> dots)
    {
        int done = 0;
        Vector<double> p = default, q = default, r = default, s = default;
        if (j + Quad <= ColumnCount)
        {
            ReadOnlySpan<double> a = columns[j], b = columns[j + 1], c = columns[j + 2], d = columns[j + 3];
            for (var next = new NextQuad(columns, j, 0); done + Vector<double>.Count <= a.Length; done += Vector<double>.Count)
            {
                next.Fetch(done);
                var factor = Load(y, done);
                (p, q, r, s) = (
                    p + (factor * Load(a, done)), q + (factor * Load(b, done)),
                    r + (factor * Load(c, done)), s + (factor * Load(d, done)));
            }
        }

        ReadOnlySpan<double> sums = [Vector.Sum(p), Vector.Sum(q), Vector.Sum(r), Vector.Sum(s)];
        for (int k = 0; k < Quad && j + k < ColumnCount; k++)
            dots[k] = done < RowCount ? sums[k] + Dot(columns[j + k].AsSpan(done), y[done..]) : sums[k];
    }

    /// <summary>
    /// The four columns after these. A column ends before the processor has learnt to stream it, so they are asked for ahead.
    /// </summary>
    [method: MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly unsafe struct NextQuad(double[][] columns, int j, int begin)
    {
        private readonly double* _a = At(columns, j + 4, begin), _b = At(columns, j + 5, begin);
        private readonly double* _c = At(columns, j + 6, begin), _d = At(columns, j + 7, begin);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Fetch(nint row)
        {
            Prefetch.Far(_a + row);
            Prefetch.Far(_b + row);
            Prefetch.Far(_c + row);
            Prefetch.Far(_d + row);
        }

        private static double* At(double[][] columns, int j, int row) =>
            (double*)Unsafe.AsPointer(ref columns[Math.Min(j, columns.Length - 1)][row]);
    }
}
