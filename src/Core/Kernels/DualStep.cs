using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedGfl.Kernels;

/// <summary>The dual step on edges: u = project(u + rho * step * (x_s - x_t)) onto the ball of radius capacity.</summary>
internal static unsafe class DualStep<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    /// <summary>The projection of a single coordinate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Clamp(TLanes value, TLanes capacity) => TLanes.Min(TLanes.Max(value, default(TLanes) - capacity), capacity);

    /// <summary>The factor that projects a vector of the given squared length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TLanes Shrinkage(TLanes square, TLanes capacity) =>
        capacity / TLanes.Max(TLanes.Max(TLanes.Sqrt(square), capacity), TLanes.Of(T.CreateTruncating(1e-37)));

    /// <summary>Steps the slots from begin to end, where slot i joins left[i] to right[i]. No index is read.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Band(T* left, T* right, nint stride, EdgeSlots<T> slots, nint begin, nint end, T rho)
    {
        var scale = TLanes.Of(rho);
        Coefficients<T> capacities = slots.Capacity, steps = slots.Step;
        nint dualStride = slots.Dual.Stride;
        int width = slots.Width;
        T* dual = slots.Dual[0];
        if (slots.Separable)
        {
            for (int k = 0; k < width; k++, left += stride, right += stride, dual += dualStride)
            {
                for (nint i = begin; i < end; i += TLanes.Count)
                {
                    var moved = TLanes.Load(dual + i) + (scale * TLanes.Load(steps[i]) * (TLanes.Load(left + i) - TLanes.Load(right + i)));
                    TLanes.Store(dual + i, Clamp(moved, TLanes.Load(capacities[i])));
                }
            }

            return;
        }

        for (nint i = begin; i < end; i += TLanes.Count)
        {
            TLanes step = scale * TLanes.Load(steps[i]), square = default;
            for (nint k = 0, x = i, u = i; k < width; k++, x += stride, u += dualStride)
            {
                var moved = TLanes.Load(dual + u) + (step * (TLanes.Load(left + x) - TLanes.Load(right + x)));
                TLanes.Store(dual + u, moved);
                square += moved * moved;
            }

            var shrinkage = Shrinkage(square, TLanes.Load(capacities[i]));
            for (nint k = 0, u = i; k < width; k++, u += dualStride)
                TLanes.Store(dual + u, TLanes.Load(dual + u) * shrinkage);
        }
    }

    /// <summary>
    /// Steps a run of slices of arcs. Lane i of each leads from own[i] to x[heads[slot]]; the new duals of a lane are summed into
    /// outflow[i]. Own, outflow and x have a plane for each coordinate, <paramref name="ownStride"/> and
    /// <paramref name="stride"/> apart.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Arcs(T* own, T* outflow, nint ownStride, T* x, nint stride, int* heads, EdgeSlots<T> slots, nint begin, nint end, T rho)
    {
        var scale = TLanes.Of(rho);
        Coefficients<T> capacities = slots.Capacity, steps = slots.Step;
        nint dualStride = slots.Dual.Stride;
        int width = slots.Width;
        T* dual = slots.Dual[0];
        if (slots.Separable)
        {
            for (int k = 0; k < width; k++, own += ownStride, outflow += ownStride, x += stride, dual += dualStride)
            {
                for (int lane = 0; lane < Planes.Slice; lane += TLanes.Count)
                {
                    TLanes tail = TLanes.Load(own + lane), sum = default;
                    for (nint i = begin + lane; i < end; i += Planes.Slice)
                    {
                        var moved = TLanes.Load(dual + i) + (scale * TLanes.Load(steps[i]) * (tail - TLanes.Gather(x, heads + i)));
                        moved = Clamp(moved, TLanes.Load(capacities[i]));
                        TLanes.Store(dual + i, moved);
                        sum += moved;
                    }

                    TLanes.Store(outflow + lane, sum);
                }
            }

            return;
        }

        for (int lane = 0; lane < Planes.Slice; lane += TLanes.Count)
        {
            for (nint k = 0; k < width; k++)
                TLanes.Store(outflow + (k * ownStride) + lane, default);
            for (nint i = begin + lane; i < end; i += Planes.Slice)
            {
                TLanes step = scale * TLanes.Load(steps[i]), square = default;
                for (nint k = 0, u = i; k < width; k++, u += dualStride)
                {
                    var difference = TLanes.Load(own + (k * ownStride) + lane) - TLanes.Gather(x + (k * stride), heads + i);
                    var moved = TLanes.Load(dual + u) + (step * difference);
                    TLanes.Store(dual + u, moved);
                    square += moved * moved;
                }

                var shrinkage = Shrinkage(square, TLanes.Load(capacities[i]));
                for (nint k = 0, u = i, g = lane; k < width; k++, u += dualStride, g += ownStride)
                {
                    var projected = TLanes.Load(dual + u) * shrinkage;
                    TLanes.Store(dual + u, projected);
                    TLanes.Store(outflow + g, TLanes.Load(outflow + g) + projected);
                }
            }
        }
    }
}
