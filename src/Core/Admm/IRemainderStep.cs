using DistributedGfl.Kernels;

namespace DistributedGfl.Admm;

/// <summary>The proximal map of what is left of a loss after its quadratic part.</summary>
internal interface IRemainderStep<T>
    where T : unmanaged
{
    /// <summary>Replaces x at the positions from begin to end by the z that minimises the remainder plus (z - x)^2 / (2 give).</summary>
    void Apply(int begin, int end, Planes<T> x, Planes<T> give, int width);
}
