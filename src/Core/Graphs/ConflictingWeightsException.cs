namespace DistributedGfl.Graphs;

/// <summary>Two listings of one pair disagree. <see cref="First"/> and <see cref="Second"/> are their places in the list.</summary>
internal sealed class ConflictingWeightsException(int first, int second, Edge edge, double otherWeight)
    : ArgumentException(
        FormattableString.Invariant(
            $"Edges {first} and {second} both join {edge.Source} and {edge.Target}, with weights {edge.Weight} and {otherWeight}.")
        + " Choose DuplicateEdges.Sum, Mean or Max.")
{
    public int First { get; } = first;

    public int Second { get; } = second;

    /// <summary>The pair, with the weight of its first listing.</summary>
    public Edge Edge { get; } = edge;

    public double OtherWeight { get; } = otherWeight;
}
