namespace DistributedGfl.Structured;

/// <summary>The checks that the structured problems share.</summary>
internal static class Require
{
    public static void Numbers(ReadOnlySpan<double> values, string what)
    {
        double largest = 0;
        for (int i = 0; i < values.Length; i++)
        {
            if (!DataLimits.IsValue(values[i]))
                throw new ArgumentException(
                    FormattableString.Invariant($"Entry {i} of {what} is {values[i]}. It must be a number from -1e100 to 1e100."));
            largest = double.MaxNative(largest, Math.Abs(values[i]));
        }

        if (largest is > 0 and < 1 / DataLimits.Largest)
            throw new ArgumentException(
                $"All entries of {what} are below 1e-100 in size, where their squares vanish. Give them in a smaller unit.");
    }

    public static double Strength(double value, string name) =>
        value is >= 0 and <= DataLimits.Largest
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"{name} must be from 0 to 1e100.");
}
