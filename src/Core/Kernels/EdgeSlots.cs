namespace DistributedGfl.Kernels;

/// <summary>What the dual step needs of each edge, in the order in which a kernel visits them.</summary>
/// <param name="Dual">A plane for each coordinate.</param>
/// <param name="Capacity">The radius of the dual's ball.</param>
/// <param name="Step">The edge's own factor on rho.</param>
/// <param name="Width">The number of coordinates.</param>
/// <param name="Separable">Whether each coordinate is bounded on its own, and not their length.</param>
internal sealed record EdgeSlots<T>(Planes<T> Dual, Coefficients<T> Capacity, Coefficients<T> Step, int Width, bool Separable)
    where T : unmanaged;
