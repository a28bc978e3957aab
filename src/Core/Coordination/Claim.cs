using DistributedGfl.Recovery;

namespace DistributedGfl.Coordination;

/// <summary>A block's share of the certificate of the fit that it has after so many iterations, and whether a finish made it.</summary>
internal readonly record struct Claim(int Iteration, Certificate Share, bool Finished)
{
    /// <summary>As <c>Iteration.Cost</c>, or 0 before the block has iterated.</summary>
    public int IterationCost { get; init; }
}
