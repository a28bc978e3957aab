using System.Runtime.CompilerServices;

namespace DistributedGfl.Cuts;

/// <summary>What a look at the edges found. An edge is contradicted if its ends differ and its flow does not fill it downhill.</summary>
/// <param name="Count">The contradicted edges.</param>
/// <param name="Ties">The edges whose ends differ by no more than rounding.</param>
/// <param name="Lowest">The lowest level at a contradicted edge.</param>
/// <param name="Highest">The highest level at a contradicted edge.</param>
internal readonly record struct Contradictions(double Count, double Ties, double Lowest, double Highest)
{
    public static Contradictions None => new(0, 0, double.PositiveInfinity, double.NegativeInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Contradictions operator +(Contradictions left, Contradictions right) =>
        new(left.Count + right.Count, left.Ties + right.Ties, Math.Min(left.Lowest, right.Lowest), Math.Max(left.Highest, right.Highest));
}
