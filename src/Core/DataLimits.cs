namespace DistributedGfl;

/// <summary>The range of data whose squares and sums double precision can hold.</summary>
internal static class DataLimits
{
    public const double Largest = 1e100;
    public const double LargestWeight = 1e50, SmallestWeight = 1e-50;

    public static bool IsValue(double value) => Math.Abs(value) <= Largest;

    public static bool IsVertexWeight(double weight) => weight is >= SmallestWeight and <= LargestWeight;

    public static void Check(ReadOnlySpan<double> values, ReadOnlySpan<double> vertexWeights, int width)
    {
        bool allTiny = true, allZero = true;
        for (int i = 0; i < values.Length; i++)
        {
            double size = Math.Abs(values[i]);
            if (!IsValue(size))
                throw Refusal($"Vertex {i / width} has the value {values[i]}. Values must be numbers from -1e100 to 1e100.");
            allTiny &= size < 1 / Largest;
            allZero &= size == 0;
        }

        if (allTiny && !allZero)
            throw Refusal($"All values are below 1e-100 in size, where their squares vanish. Give them in a smaller unit.");
        for (int v = 0; v < vertexWeights.Length; v++)
        {
            if (!IsVertexWeight(vertexWeights[v]))
                throw Refusal($"Vertex {v} has the weight {vertexWeights[v]}. Vertex weights must be from 1e-50 to 1e50.");
        }
    }

    private static ArgumentException Refusal(FormattableString message) => new(FormattableString.Invariant(message));
}
