using System.Runtime.CompilerServices;

namespace DistributedGfl.Structured;

/// <summary>
/// Left-looking L D L' factorisations of diag(d) + shift I + S'S, for several shifts at once. They share their pattern, and a
/// right side has a lane for each of them in every row.
/// </summary>
internal sealed class SparseCholesky : IFactor
{
    private const double MostEntries = 1e8, MostWork = 2e10;

    /// <summary>A pivot that has lost all its digits is kept at this share of its diagonal entry.</summary>
    private const double SmallestPivot = 1e-15;

    private readonly int[] _order, _rank, _first, _below;
    private readonly double[] _shifts, _lower, _inversePivots;
    private readonly CancellationToken _hurry;

    private SparseCholesky((int Column, int[] Below)[] steps, double[] shifts, CancellationToken hurry)
    {
        (_shifts, _hurry, _order) = (shifts, hurry, Array.ConvertAll(steps, step => step.Column));
        (_rank, _first) = (new int[steps.Length], new int[steps.Length + 1]);
        for (int k = 0; k < steps.Length; k++)
            (_rank[_order[k]], _first[k + 1]) = (k, _first[k] + steps[k].Below.Length);
        foreach (var (_, below) in steps)
            Array.Sort(Array.ConvertAll(below, j => _rank[j]), below);
        _below = [.. steps.SelectMany(step => step.Below)];
        (_lower, _inversePivots) = (new double[_below.Length * shifts.Length], new double[steps.Length * shifts.Length]);
    }

    /// <summary>Returns null if the factor would be too large. The shifts are read anew at each factorisation.</summary>
    public static SparseCholesky? TryCreate(SparseMatrix pattern, double[] shifts, CancellationToken hurry) =>
        MinimumDegree.Of(pattern, MostEntries / shifts.Length, MostWork / shifts.Length, hurry) is { } steps
            ? new(steps, shifts, hurry)
            : null;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Factor(SparseMatrix rows, double[] diagonal)
    {
        int size = _order.Length, width = _shifts.Length;
        double[] column = new double[size * width], floor = new double[width];

        // Each finished column waits in the list of the next row that it has an entry in.
        int[] waiting = new int[size], next = new int[size], cursor = _first[..size];
        Array.Fill(waiting, -1);
        for (int k = 0; k < size && !_hurry.IsCancellationRequested; k++)
        {
            int j = _order[k];
            Assemble(rows, j, column);
            for (int lane = 0; lane < width; lane++)
                floor[lane] = SmallestPivot * (column[(j * width) + lane] += diagonal[j] + _shifts[lane]);
            for (int earlier = waiting[j], after; earlier >= 0; earlier = after)
            {
                after = next[earlier];
                Subtract(earlier, cursor[earlier]++, column);
                Wait(earlier);
            }

            for (int lane = 0; lane < width; lane++)
                _inversePivots[(k * width) + lane] = 1 / Math.Max(Math.Abs(column[(j * width) + lane]), floor[lane]);
            for (int at = _first[k]; at < _first[k + 1]; at++)
            {
                var entry = column.AsSpan(_below[at] * width, width);
                Vectors.Multiply(_lower.AsSpan(at * width, width), entry, _inversePivots.AsSpan(k * width));
                entry.Clear();
            }

            Wait(k);
        }

        void Wait(int k)
        {
            if (cursor[k] < _first[k + 1])
                (next[k], waiting[_below[cursor[k]]]) = (waiting[_below[cursor[k]]], k);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] vector)
    {
        int width = _shifts.Length;
        for (int k = 0; k < _order.Length; k++)
        {
            var own = vector.AsSpan(_order[k] * width, width);
            for (int at = _first[k]; at < _first[k + 1]; at++)
                SubtractProduct(vector, _below[at], at, _order[k], width);
            Vectors.Multiply(own, own, _inversePivots.AsSpan(k * width));
        }

        for (int k = _order.Length - 1; k >= 0; k--)
        {
            for (int at = _first[k]; at < _first[k + 1]; at++)
                SubtractProduct(vector, _order[k], at, _below[at], width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SubtractProduct(double[] vector, int to, int at, int from, int width)
    {
        if (width == 1)
            vector[to] -= _lower[at] * vector[from];
        else
            Vectors.AddProduct(vector.AsSpan(to * width, width), -1, _lower.AsSpan(at * width), vector.AsSpan(from * width));
    }

    /// <summary>Adds column j of S'S, from the diagonal down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assemble(SparseMatrix rows, int j, double[] column)
    {
        int width = _shifts.Length;
        foreach (var (row, place) in rows.EntriesOf(j))
        {
            var columns = rows.ColumnsOf(row);
            var values = rows.ValuesOf(row);
            for (int k = 0; k < columns.Length; k++)
            {
                for (int lane = 0; lane < width && _rank[columns[k]] >= _rank[j]; lane++)
                    column[(columns[k] * width) + lane] += values[k] * rows.Values[place];
            }
        }
    }

    /// <summary>Takes off what an earlier column contributes, from its entry in the present row down.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Subtract(int earlier, int from, double[] column)
    {
        int width = _shifts.Length;
        ReadOnlySpan<int> below = _below.AsSpan(from.._first[earlier + 1]);
        for (int lane = 0; lane < width; lane++)
        {
            ReadOnlySpan<double> lower = _lower.AsSpan((from * width) + lane);
            double factor = lower[0] / _inversePivots[(earlier * width) + lane];
            for (int i = 0; i < below.Length; i++)
                column[(below[i] * width) + lane] -= factor * lower[i * width];
        }
    }
}
