using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DistributedGfl.Regressions;

/// <summary>Products of short vectors and small square matrices, which are stored row by row. None of them allocates.</summary>
internal static class Dense
{
    /// <summary>The product of <paramref name="left"/> with as much of <paramref name="right"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double a = ref MemoryMarshal.GetReference(left), b = ref MemoryMarshal.GetReference(right[..left.Length]);
        nuint i = 0, length = (nuint)left.Length, lanes = (nuint)Vector<double>.Count;
        var sums = Vector<double>.Zero;
        for (; i + lanes <= length; i += lanes)
            sums += Vector.LoadUnsafe(ref a, i) * Vector.LoadUnsafe(ref b, i);
        double sum = Vector.Sum(sums);
        for (; i < length; i++)
            sum += Unsafe.Add(ref a, i) * Unsafe.Add(ref b, i);
        return sum;
    }

    /// <summary>sum += factor * term.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Add(Span<double> sum, double factor, ReadOnlySpan<double> term)
    {
        ref double a = ref MemoryMarshal.GetReference(sum), b = ref MemoryMarshal.GetReference(term[..sum.Length]);
        nuint i = 0, length = (nuint)sum.Length, lanes = (nuint)Vector<double>.Count;
        for (; i + lanes <= length; i += lanes)
            (Vector.LoadUnsafe(ref a, i) + (factor * Vector.LoadUnsafe(ref b, i))).StoreUnsafe(ref a, i);
        for (; i < length; i++)
            Unsafe.Add(ref a, i) += factor * Unsafe.Add(ref b, i);
    }

    /// <summary>result = start + factor * (left - right).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddDifference(
        Span<double> result, ReadOnlySpan<double> start, double factor, ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ref double r = ref MemoryMarshal.GetReference(result), s = ref MemoryMarshal.GetReference(start[..result.Length]);
        ref double a = ref MemoryMarshal.GetReference(left[..result.Length]), b = ref MemoryMarshal.GetReference(right[..result.Length]);
        nuint i = 0, length = (nuint)result.Length, lanes = (nuint)Vector<double>.Count;
        for (; i + lanes <= length; i += lanes)
            (Vector.LoadUnsafe(ref s, i) + (factor * (Vector.LoadUnsafe(ref a, i) - Vector.LoadUnsafe(ref b, i)))).StoreUnsafe(ref r, i);
        for (; i < length; i++)
            Unsafe.Add(ref r, i) = Unsafe.Add(ref s, i) + (factor * (Unsafe.Add(ref a, i) - Unsafe.Add(ref b, i)));
    }

    /// <summary>result = matrix * vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        for (int k = 0; k < result.Length; k++)
            result[k] = Dot(vector, matrix[(k * vector.Length)..]);
    }

    /// <summary>result = transpose(matrix) * vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void MultiplyTransposed(ReadOnlySpan<double> matrix, ReadOnlySpan<double> vector, Span<double> result)
    {
        result.Clear();
        for (int k = 0; k < vector.Length; k++)
            Add(result, vector[k], matrix[(k * result.Length)..]);
    }

    /// <summary>matrix += factor * vector * transpose(vector).</summary>
    public static void AddOuter(Span<double> matrix, double factor, ReadOnlySpan<double> vector)
    {
        for (int k = 0; k < vector.Length; k++)
            Add(matrix.Slice(k * vector.Length, vector.Length), factor * vector[k], vector);
    }

    public static double[] Identity(int order)
    {
        double[] matrix = new double[order * order];
        for (int k = 0; k < order; k++)
            matrix[k * (order + 1)] = 1;
        return matrix;
    }
}
