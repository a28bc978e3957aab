using System.Runtime.CompilerServices;

namespace DistributedGfl.Structured;

/// <summary>
/// The groups of a penalty's rows, each of which adds its Euclidean length. Member k of group g is row Start(g) + k Stride.
/// </summary>
internal sealed class RowGroups
{
    private readonly int[]? _first;
    private readonly int _size;

    private RowGroups(int count, int stride, int size, int[]? first) => (Count, Stride, _size, _first) = (count, stride, size, first);

    public int Count { get; }

    public int Stride { get; }

    /// <summary>Runs of consecutive rows, from the first row of each and the end of the last.</summary>
    public static RowGroups Runs(int[] first) => new(first.Length - 1, 1, 0, first);

    /// <summary>Rows in planes of equal length, with one row of each group in every plane. One plane gives the l1 norm.</summary>
    public static RowGroups Planes(int count, int planes = 1) => new(count, count, planes, null);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Start(int group) => _first is null ? group : _first[group];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Size(int group) => _first is null ? _size : _first[group + 1] - _first[group];

    /// <summary>The entries of a group that is a run.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<double> Of(double[] rows, int group) => rows.AsSpan(Start(group), Size(group));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(double[] rows, int group)
    {
        int row = Start(group), size = Size(group);
        if (size == 1)
            return Math.Abs(rows[row]);
        double square = 0;
        for (int k = 0; k < size; k++, row += Stride)
            square += rows[row] * rows[row];
        return Math.Sqrt(square);
    }
}
