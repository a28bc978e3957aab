using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistributedGfl.Graphs;
using DistributedGfl.Structured;
using DistributedGfl.Threading;

namespace DistributedGfl.Regressions;

/// <summary>
/// The sparse Cholesky factor of a matrix with a block for each vertex and edge. It is held in <see cref="Wide"/> numbers: raw features
/// and fused edges each take a dozen digits from the directions that they leave slack. Each vertex has a panel of rows: its own block,
/// and those towards the neighbours that it has when its turn comes. A panel holds all high parts, and then all low ones.
/// </summary>
internal sealed class BlockCholesky
{
    /// <summary>The factor takes 16 bytes for each entry.</summary>
    private const double MostEntries = 2e7, MostWork = 3e10;

    /// <summary>A pivot below this share of its diagonal entry is rounding, and its unknown gets zero.</summary>
    private const double LostPivot = 2e-32;

    private readonly int _width;
    private readonly int[] _order, _turn;

    /// <summary>For each turn, itself and the later turns in its panel, rising.</summary>
    private readonly int[][] _later;
    private double[][] _panels = [];

    private BlockCholesky(int width, (int Column, int[] Below)[] steps)
    {
        (_width, _order, _turn) = (width, Array.ConvertAll(steps, step => step.Column), new int[steps.Length]);
        for (int turn = 0; turn < _order.Length; turn++)
            _turn[_order[turn]] = turn;
        _later = Array.ConvertAll(steps, step => step.Below.Append(step.Column).Select(v => _turn[v]).Order().ToArray());
        Entries = width * width * _later.Sum(list => (double)list.Length);
        Work = 0.5 * Math.Pow(width, 3) * _later.Sum(list => (double)list.Length * list.Length);
    }

    public double Entries { get; }

    /// <summary>The multiplications in a factorisation.</summary>
    public double Work { get; }

    /// <summary>Orders the vertices, unless the factor would be too large.</summary>
    public static BlockCholesky? Plan(int count, EdgeList edges, int width, CancellationToken hurry)
    {
        var ends = Enumerable.Range(0, edges.Count).SelectMany(e => new[] { (e, edges.Sources[e], 1.0), (e, edges.Targets[e], 1.0) });
        double blocks = (MostEntries / width / width) - count, products = (2 * MostWork / Math.Pow(width, 3)) - count;
        return MinimumDegree.Of(SparseMatrix.Of(edges.Count, count, ends), blocks, products, hurry) is { } steps ? new(width, steps) : null;
    }

    /// <summary>The spare numbers at the end of a panel let a vector run past a row.</summary>
    public void Clear()
    {
        if (_panels.Length == 0)
            _panels = Array.ConvertAll(_later, list => new double[2 * ((list.Length * _width * _width) + Vector<double>.Count)]);
        Array.ForEach(_panels, panel => Array.Clear(panel));
    }

    /// <summary>Adds a symmetric block, of which only the upper half is read, at a vertex.</summary>
    public void Add(int v, ReadOnlySpan<Wide> block) => Add(_turn[v], 0, block, 1);

    /// <summary>Adds the Hessian of (x_s - x_t)' block (x_s - x_t) / 2.</summary>
    public void Join(int s, int t, ReadOnlySpan<Wide> block)
    {
        int first = Math.Min(_turn[s], _turn[t]), second = Math.Max(_turn[s], _turn[t]);
        Add(first, 0, block, 1);
        Add(second, 0, block, 1);
        Add(first, Array.BinarySearch(_later[first], second), block, -1);
    }

    /// <summary>Replaces the matrix by its factor, with the inverse of each diagonal entry.</summary>
    public void Factorise(Team team, CancellationToken hurry)
    {
        double[] floors = new double[_order.Length * _width];
        for (int i = 0; i < floors.Length; i++)
            floors[i] = LostPivot * _panels[i / _width][i % _width * (Stride(i / _width) + 1)];
        for (int turn = 0; turn < _order.Length && !hurry.IsCancellationRequested; turn++)
        {
            Eliminate(turn, floors.AsSpan(turn * _width));
            int from = turn, count = _later[turn].Length - 1;
            if (team.Size > 1 && Math.Pow(Stride(turn), 2) * _width > 1e5)
                team.Each(count, (i, _) => Update(from, i + 1));
            else
                for (int i = 1; i <= count; i++)
                    Update(turn, i);
        }
    }

    /// <summary>Replaces b by the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Wide[] b)
    {
        int width = _width;
        for (int turn = 0; turn < _order.Length; turn++)
        {
            var (panel, list) = (_panels[turn], _later[turn]);
            for (int k = 0, row = 0; k < width; k++, row += Stride(turn))
            {
                var solved = b[(_order[turn] * width) + k] *= Entry(panel, row + k);
                for (int i = 0; i < list.Length; i++)
                {
                    for (int a = i == 0 ? k + 1 : 0, at = _order[list[i]] * width; a < width; a++)
                        b[at + a] -= solved * Entry(panel, row + (i * width) + a);
                }
            }
        }

        for (int turn = _order.Length - 1; turn >= 0; turn--)
        {
            var (panel, list) = (_panels[turn], _later[turn]);
            for (int k = width - 1, row = k * Stride(turn); k >= 0; k--, row -= Stride(turn))
            {
                var (high, low) = b[(_order[turn] * width) + k];
                for (int i = 0; i < list.Length; i++)
                {
                    for (int a = i == 0 ? k + 1 : 0, at = _order[list[i]] * width; a < width; a++)
                    {
                        var product = b[at + a] * Entry(panel, row + (i * width) + a);
                        (high, double error) = Wide.Sum(high, -product.High);
                        low += error - product.Low;
                    }
                }

                b[(_order[turn] * width) + k] = Wide.Sum(high, low) * Entry(panel, row + k);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Wide Entry(double[] panel, int at) => new(panel[at], panel[(panel.Length / 2) + at]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Set(double[] panel, int at, Wide value) => (panel[at], panel[(panel.Length / 2) + at]) = value;

    /// <summary>
    /// Takes off a run of the target the sum, over some rows of the source, of each row's run times its entry in one column. Every
    /// lane does the same exact steps, so the bits do not depend on the width of a vector.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Subtract(double[] target, int to, int length, double[] source, int from, int column, int rows, int stride)
    {
        ref double high = ref MemoryMarshal.GetArrayDataReference(target), low = ref target[target.Length / 2];
        ref double sourceHigh = ref MemoryMarshal.GetArrayDataReference(source), sourceLow = ref source[source.Length / 2];
        for (int j = 0; j < length; j += Vector<double>.Count)
        {
            Vector<double> oldHigh = Vector.LoadUnsafe(ref high, (nuint)(to + j)), oldLow = Vector.LoadUnsafe(ref low, (nuint)(to + j));
            Vector<double> sum = oldHigh, rest = oldLow;
            for (int k = 0, row = 0; k < rows; k++, row += stride)
            {
                Vector<double> a = new(Unsafe.Add(ref sourceHigh, row + column)), aLow = new(Unsafe.Add(ref sourceLow, row + column));
                var b = Vector.LoadUnsafe(ref sourceHigh, (nuint)(row + from + j));
                var bLow = Vector.LoadUnsafe(ref sourceLow, (nuint)(row + from + j));
                Vector<double> product = a * b, next = sum - product, taken = next - sum;
                var error = Vector.FusedMultiplyAdd(a, bLow, Vector.FusedMultiplyAdd(aLow, b, Vector.FusedMultiplyAdd(a, b, -product)));
                rest += (sum - (next - taken)) - (product + taken) - error;
                sum = next;
            }

            var inside = Vector.LessThan(Vector<long>.Indices, new Vector<long>(length - j));
            Vector.ConditionalSelect(inside, sum, oldHigh).StoreUnsafe(ref high, (nuint)(to + j));
            Vector.ConditionalSelect(inside, rest, oldLow).StoreUnsafe(ref low, (nuint)(to + j));
        }
    }

    private int Stride(int turn) => _later[turn].Length * _width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(int turn, int place, ReadOnlySpan<Wide> block, int sign)
    {
        double[] panel = _panels[turn];
        for (int k = 0, row = place * _width; k < _width; k++, row += Stride(turn))
        {
            for (int a = place == 0 ? k : 0; a < _width; a++)
            {
                var term = block[(Math.Min(k, a) * _width) + Math.Max(k, a)];
                Set(panel, row + a, Entry(panel, row + a) + (sign > 0 ? term : -term));
            }
        }
    }

    /// <summary>Makes a panel's rows of the factor, each from those above it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(int turn, ReadOnlySpan<double> floors)
    {
        double[] panel = _panels[turn];
        for (int k = 0, stride = Stride(turn), half = panel.Length / 2, diagonal = 0; k < _width; k++, diagonal += stride + 1)
        {
            Subtract(panel, diagonal, stride - k, panel, k, k, k, stride);
            var pivot = Wide.Sum(panel[diagonal], panel[half + diagonal]);
            var scale = pivot.High > floors[k] ? pivot.InverseRoot() : 0;
            Set(panel, diagonal, scale);
            for (int at = diagonal + 1; at < (k + 1) * stride; at++)
                Set(panel, at, scale * Wide.Sum(panel[at], panel[half + at]));
        }
    }

    /// <summary>Takes a finished panel out of that of its neighbour i, in runs of blocks that lie side by side in both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int turn, int i)
    {
        int[] list = _later[turn], other = _later[list[i]];
        double[] source = _panels[turn], target = _panels[list[i]];
        int width = _width, stride = Stride(turn), otherStride = Stride(list[i]);
        for (int j = i, place = 0, run; j < list.Length; j += run, place += run)
        {
            while (other[place] != list[j])
                place++;
            for (run = 1; j + run < list.Length && other[place + run] == list[j + run];)
                run++;
            for (int a = 0; a < width; a++)
                Subtract(target, (a * otherStride) + (place * width), run * width, source, j * width, (i * width) + a, width, stride);
        }
    }
}
