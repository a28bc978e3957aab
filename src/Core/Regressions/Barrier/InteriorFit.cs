namespace DistributedGfl.Regressions;

/// <summary>
/// Coefficients, with a flow and duals that balance them at every vertex. The ridge's dual is the coefficients themselves.
/// </summary>
internal sealed record InteriorFit(double[] Values, double[] Flow, TermDuals Duals);
