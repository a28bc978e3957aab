namespace DistributedGfl.Structured;

/// <summary>A subspace in which sets of coefficients are equal, and those in no set are zero.</summary>
/// <param name="SetOf">The set of each coefficient, or -1.</param>
/// <param name="Count">The number of sets.</param>
internal sealed record Face(int[] SetOf, int Count)
{
    /// <summary>The sum of a number over each set.</summary>
    public double[] Sum(double[] values, double[]? sums = null)
    {
        sums ??= new double[Count];
        Array.Clear(sums);
        for (int j = 0; j < SetOf.Length; j++)
        {
            if (SetOf[j] >= 0)
                sums[SetOf[j]] += values[j];
        }

        return sums;
    }

    /// <summary>Gives each coefficient the mean of its set. All must be in one.</summary>
    public void Average(ReadOnlySpan<double> values, Span<double> result)
    {
        var sets = new (double Sum, int Size)[Count];
        for (int j = 0; j < SetOf.Length; j++)
            sets[SetOf[j]] = (sets[SetOf[j]].Sum + values[j], sets[SetOf[j]].Size + 1);
        for (int j = 0; j < SetOf.Length; j++)
            result[j] = sets[SetOf[j]].Sum / sets[SetOf[j]].Size;
    }

    /// <summary>Gives each coefficient the level of its set.</summary>
    public void Spread(double[] levels, double[] values)
    {
        for (int j = 0; j < SetOf.Length; j++)
            values[j] = SetOf[j] < 0 ? 0 : levels[SetOf[j]];
    }
}
