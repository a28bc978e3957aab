namespace DistributedGfl.Graphs;

/// <summary>A pair in a user's matching cannot be used.</summary>
internal sealed class MatchingException(Edge pair, string fault)
    : ArgumentException($"The matching's pair of {pair.Source} and {pair.Target} {fault}.")
{
    public Edge Pair { get; } = pair;

    /// <summary>What is wrong with the pair, as the rest of a sentence.</summary>
    public string Fault { get; } = fault;
}
