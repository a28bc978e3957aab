namespace DistributedGfl.Graphs;

/// <summary>A counting sort of indices by label.</summary>
internal static class Groups
{
    /// <summary>The indices with label g are Members[First[g]] up to Members[First[g + 1]], in rising order.</summary>
    public static (int[] First, int[] Members) Of(ReadOnlySpan<int> labels, int count)
    {
        int[] first = new int[count + 2], members = GC.AllocateUninitializedArray<int>(labels.Length);
        Fill(labels, first, members);
        return (first, members);
    }

    /// <summary>As <see cref="Of"/>, into zeros for two more than the number of labels, and room for the members.</summary>
    public static void Fill(ReadOnlySpan<int> labels, Span<int> first, Span<int> members)
    {
        // Counts sit two places up, so that filling moves each start into its place.
        foreach (int label in labels)
            first[label + 2]++;
        for (int g = 2, sum = 0; g < first.Length; g++)
            first[g] = sum += first[g];
        for (int i = 0; i < labels.Length; i++)
            members[first[labels[i] + 1]++] = i;
    }
}
