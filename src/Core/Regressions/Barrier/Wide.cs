using System.Runtime.CompilerServices;

namespace DistributedGfl.Regressions;

/// <summary>A number of about 31 digits, as the sum of two doubles (Dekker, 1971). A sum is accurate relative to its terms.</summary>
internal readonly record struct Wide(double High, double Low)
{
    public static implicit operator Wide(double value) => new(value, 0);

    public static Wide operator -(Wide a) => new(-a.High, -a.Low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator +(Wide a, Wide b)
    {
        var sum = Sum(a.High, b.High);
        return Sum(sum.High, sum.Low + (a.Low + b.Low));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator -(Wide a, Wide b) => a + -b;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide operator *(Wide a, Wide b)
    {
        double product = a.High * b.High;
        return new(product, Math.FusedMultiplyAdd(a.High, b.High, -product) + ((a.High * b.Low) + (a.Low * b.High)));
    }

    /// <summary>Knuth's sum without error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Sum(double a, double b)
    {
        double sum = a + b, taken = sum - a;
        return new(sum, (a - (sum - taken)) + (b - taken));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Wide Dot(ReadOnlySpan<double> left, ReadOnlySpan<Wide> right)
    {
        Wide sum = 0;
        for (int k = 0; k < left.Length; k++)
            sum += left[k] * right[k];
        return sum;
    }

    /// <summary>One step of Newton's method from the double's.</summary>
    public Wide InverseRoot()
    {
        Wide guess = 1 / Math.Sqrt(High);
        return guess + (0.5 * guess.High * (1 - (this * guess * guess)).High);
    }
}
