using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>Arithmetic on spans, and on whole arrays by a team. A result may be one of the operands.</summary>
internal static class Vectors
{
    private static int Lanes => Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        y = y[..x.Length];
        Vector<double> even = default, odd = default;
        int i = 0;
        for (; i + (2 * Lanes) <= x.Length; i += 2 * Lanes)
            (even, odd) = (even + (Load(x, i) * Load(y, i)), odd + (Load(x, i + Lanes) * Load(y, i + Lanes)));
        double sum = Vector.Sum(even + odd);
        for (; i < x.Length; i++)
            sum += x[i] * y[i];
        return sum;
    }

    public static double Norm(ReadOnlySpan<double> x) => x.Length == 1 ? Math.Abs(x[0]) : Math.Sqrt(Dot(x, x));

    /// <summary>result = a x + b y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(Span<double> result, double a, ReadOnlySpan<double> x, double b, ReadOnlySpan<double> y)
    {
        x = x[..result.Length];
        y = y[..result.Length];
        int i = 0;
        for (; i + Lanes <= result.Length; i += Lanes)
            Store(result, i, (a * Load(x, i)) + (b * Load(y, i)));
        for (; i < result.Length; i++)
            result[i] = (a * x[i]) + (b * y[i]);
    }

    /// <summary>result += b y.</summary>
    public static void Add(Span<double> result, double b, ReadOnlySpan<double> y) => Combine(result, 1, result, b, y);

    /// <summary>result = x y, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> result, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        x = x[..result.Length];
        y = y[..result.Length];
        int i = 0;
        for (; i + Lanes <= result.Length; i += Lanes)
            Store(result, i, Load(x, i) * Load(y, i));
        for (; i < result.Length; i++)
            result[i] = x[i] * y[i];
    }

    /// <summary>result += a x y, entry by entry.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(Span<double> result, double a, ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        x = x[..result.Length];
        y = y[..result.Length];
        int i = 0;
        for (; i + Lanes <= result.Length; i += Lanes)
            Store(result, i, Load(result, i) + (a * Load(x, i) * Load(y, i)));
        for (; i < result.Length; i++)
            result[i] += a * x[i] * y[i];
    }

    /// <summary>result = a x + b clamp(x, -limit, limit). With a = 1 and b = -1 this is soft-thresholding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Threshold(Span<double> result, double a, ReadOnlySpan<double> x, double b, double limit)
    {
        x = x[..result.Length];
        Vector<double> high = new(limit), low = -high;
        int i = 0;
        for (; i + Lanes <= result.Length; i += Lanes)
            Store(result, i, (a * Load(x, i)) + (b * Vector.MinNative(Vector.MaxNative(Load(x, i), low), high)));
        for (; i < result.Length; i++)
            result[i] = (a * x[i]) + (b * Clamp(x[i], limit));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Clamp(double x, double limit) => double.MinNative(double.MaxNative(x, -limit), limit);

    /// <summary>The caller has checked the lengths.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> Load(ReadOnlySpan<double> x, int i) => Vector.LoadUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Span<double> x, int i, Vector<double> value) => value.StoreUnsafe(ref MemoryMarshal.GetReference(x), (nuint)i);

    public static double Sum(this Team team, int count, Func<int, int, double> part) => team.Map(count, part).Sum();

    public static double Dot(this Team team, double[] x, double[] y) =>
        team.Sum(x.Length, (begin, end) => Dot(x.AsSpan(begin..end), y.AsSpan(begin)));

    public static void Combine(this Team team, double[] result, double a, double[] x, double b, double[] y) =>
        team.Ranges(result.Length, (begin, end) => Combine(result.AsSpan(begin..end), a, x.AsSpan(begin), b, y.AsSpan(begin)));

    public static void Add(this Team team, double[] result, double b, double[] y) => team.Combine(result, 1, result, b, y);

    public static void Multiply(this Team team, double[] result, double[] x, double[] y) =>
        team.Ranges(result.Length, (begin, end) => Multiply(result.AsSpan(begin..end), x.AsSpan(begin), y.AsSpan(begin)));

    public static double[] Filled(int length, double value)
    {
        double[] result = new double[length];
        Array.Fill(result, value);
        return result;
    }
}
