using System.Runtime.CompilerServices;

namespace DistributedGfl.Generating;

/// <summary>
/// Random numbers that are looked up by index rather than drawn in turn, so that any piece of a problem can be made again
/// without storing it. The number at an index is that step of the SplitMix64 sequence.
/// </summary>
internal readonly struct SeededNumbers(ulong seed)
{
    /// <summary>An independent sequence for each index.</summary>
    public SeededNumbers Branch(long index) => new(Bits(index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Bits(long index)
    {
        ulong z = seed + ((ulong)(index + 1) * 0x9E3779B97F4A7C15);
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform(long index) => (long)(Bits(index) >> 11) * (1.0 / (1L << 53));

    /// <summary>Uniform on 0 to <paramref name="bound"/> - 1.</summary>
    public long Below(long bound, long index) => (long)Math.BigMul(Bits(index), (ulong)bound, out _);

    /// <summary>Standard normal, by the Box-Muller transform.</summary>
    public double Normal(long index) => Math.Sqrt(-2 * Math.Log(1 - Uniform(2 * index))) * Math.Cos(Math.Tau * Uniform((2 * index) + 1));
}
