namespace DistributedGfl.Admm;

/// <summary>With the block's flow, all that an iteration needs to go on. It is in the data's units and the block's numbering.</summary>
/// <param name="Count">The iterations done.</param>
/// <param name="Values">The primal iterate.</param>
/// <param name="PreviousOutflow">The outflow of each vertex one iteration ago, or null for the present one.</param>
/// <param name="RhoCeiling">As <see cref="RhoSchedule.Ceiling"/>.</param>
internal sealed record IterationState(int Count, double[] Values, double[]? PreviousOutflow, double RhoCeiling);
