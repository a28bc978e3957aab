using System.Runtime.CompilerServices;

namespace DistributedGfl.Direct;

/// <summary>The squared loss on a graph whose edges all join a vertex to the next, with room for the solution.</summary>
/// <param name="Values">The data.</param>
/// <param name="Masses">The weight of each vertex, or null for 1.</param>
/// <param name="FirstOut">Where each vertex's edges start, or null if none is missing.</param>
/// <param name="Weights">The weight of each edge, or null for 1.</param>
/// <param name="Lambda">The strength of the penalty.</param>
/// <param name="Fit">The level of each vertex.</param>
/// <param name="Flow">The flow along each edge.</param>
internal sealed record Chain(
    double[] Values, double[]? Masses, int[]? FirstOut, double[]? Weights, double Lambda, double[] Fit, double[] Flow)
{
    /// <summary>The edge from v to the next vertex, or -1 if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int EdgeAfter(int v) =>
        v < 0 || v + 1 >= Values.Length ? -1 : FirstOut is null ? v : FirstOut[v + 1] > FirstOut[v] ? FirstOut[v] : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Capacity(int e) => Weights is null ? Lambda : double.MinNative(Lambda * Weights[e], double.MaxValue);

    /// <summary>The flow from v to the next vertex.</summary>
    public double FlowAfter(int v) => EdgeAfter(v) is >= 0 and var e ? Flow[e] : 0;
}
