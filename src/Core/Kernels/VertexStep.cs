using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedGfl.Kernels;

/// <summary>The primal steps of the squared loss: equations (20) and (21) of Yu, Yang and Zhang, with z eliminated.</summary>
internal static unsafe class VertexStep<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    /// <summary>
    /// result = argmin a/2 (z - y)^2 + (2 g - previous) z + rho d (z - x)^2, where g is the outflow of the duals and d the
    /// stiffness. Then previous = g. The result may be x itself.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Squared(
        T* result, T* x, T* y, Outflow<T> outflow, T* previous, Coefficients<T> mass, T* stiffness, nint begin, nint end, T rho)
    {
        var twiceRho = TLanes.Of(rho + rho);
        for (nint i = begin; i < end; i += TLanes.Count)
        {
            TLanes a = TLanes.Load(mass[i]), here = TLanes.Load(x + i), g = outflow.At<TLanes>(i);
            var force = (a * (TLanes.Load(y + i) - here)) - (g + (g - TLanes.Load(previous + i)));
            TLanes.Store(result + i, here + (force / (a + (twiceRho * TLanes.Load(stiffness + i)))));
            TLanes.Store(previous + i, g);
        }
    }

    /// <summary>give = 1 / (a + 2 rho d): how far a unit of dual moves the result of <see cref="Squared"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Give(T* give, Coefficients<T> mass, T* stiffness, nint begin, nint end, T rho)
    {
        TLanes twiceRho = TLanes.Of(rho + rho), one = TLanes.Of(T.One);
        for (nint i = begin; i < end; i += TLanes.Count)
            TLanes.Store(give + i, one / (TLanes.Load(mass[i]) + (twiceRho * TLanes.Load(stiffness + i))));
    }

    /// <summary>
    /// The multi-thresholding of Baumgärtner et al. without a search: x starts as if it lay below every knot, and each knot in
    /// rising order pulls it back by its jump, but not past itself. Places and jumps have a plane for each knot.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Thresholds(T* x, T* give, T* steepest, T* places, T* jumps, nint stride, int knots, nint begin, nint end)
    {
        for (nint i = begin; i < end; i += TLanes.Count)
        {
            TLanes step = TLanes.Load(give + i), z = TLanes.Load(x + i) + (step * TLanes.Load(steepest + i));
            for (nint knot = 0, at = i; knot < knots; knot++, at += stride)
                z = TLanes.Min(z, TLanes.Max(TLanes.Load(places + at), z - (step * TLanes.Load(jumps + at))));
            TLanes.Store(x + i, z);
        }
    }
}
