using System.Numerics;
using System.Runtime.CompilerServices;
using DistributedGfl.Threading;

namespace DistributedGfl.Kernels;

/// <summary>The dual step on edges: u = project(u + rho * step * (x_s - x_t)) onto the ball of radius capacity.</summary>
internal static unsafe class DualStep<T, TLanes>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    /// <summary>How many slots ahead the values at scattered heads are fetched. So many heads must be readable after the last.</summary>
    public const int HeadsAhead = 64;

    /// <summary>How many slots ahead arcs are fetched. The processor's own prefetching stops at the end of each page.</summary>
    private const int Ahead = 1024;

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
    /// Steps runs of slices of arcs. Lane i of run r leads from own[16 r + i] to x[heads[slot]], and the lane's new duals are summed into
    /// outflow[16 r + i]. Own and outflow have a plane for each coordinate, <paramref name="ownStride"/> apart.
    /// </summary>
    public static void Arcs(T* own, T* outflow, nint ownStride, Planes<T> x, ArcRuns runs, EdgeSlots<T> slots, T rho)
    {
        if (!slots.Separable)
            VectorArcs(own, outflow, ownStride, x, runs, slots, rho);
        for (int k = 0; slots.Separable && k < slots.Width; k++)
            ScalarArcs(own + (k * ownStride), outflow + (k * ownStride), x[k], slots.Dual[k], runs, slots, rho);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ScalarArcs(T* own, T* outflow, T* x, T* dual, ArcRuns runs, EdgeSlots<T> slots, T rho)
    {
        int* heads = runs.Heads;
        bool scattered = runs.AreScattered;
        var scale = TLanes.Of(rho);
        Coefficients<T> capacities = slots.Capacity, steps = slots.Step;
        nint begin = (nint)runs.First[0];
        foreach (nint end in runs.First[1..])
        {
            Prefetch.At(own + Team.Grain);
            for (int lane = 0; lane < Planes.Slice; lane += TLanes.Count)
            {
                TLanes tail = TLanes.Load(own + lane), sum = default;
                for (nint i = begin + lane; i < end; i += Planes.Slice)
                {
                    for (int k = 0; scattered && k < TLanes.Count; k += 4)
                        FetchFour(x, heads + i + k + HeadsAhead - 4);
                    Prefetch.Far(heads + i + Ahead);
                    Prefetch.Far(dual + i + Ahead);
                    Prefetch.Far(capacities[i + Ahead]);
                    var moved = TLanes.Load(dual + i) + (scale * TLanes.Load(steps[i]) * (tail - TLanes.Gather(x, heads + i)));
                    moved = Clamp(moved, TLanes.Load(capacities[i]));
                    TLanes.Store(dual + i, moved);
                    sum += moved;
                }

                TLanes.Store(outflow + lane, sum);
            }

            begin = end;
            own += Planes.Slice;
            outflow += Planes.Slice;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void FetchFour(T* x, int* heads)
    {
        Prefetch.Far(x + heads[0]);
        Prefetch.Far(x + heads[1]);
        Prefetch.Far(x + heads[2]);
        Prefetch.Far(x + heads[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void VectorArcs(T* own, T* outflow, nint ownStride, Planes<T> planes, ArcRuns runs, EdgeSlots<T> slots, T rho)
    {
        var (scale, capacities, steps) = (TLanes.Of(rho), slots.Capacity, slots.Step);
        int* heads = runs.Heads;
        var first = runs.First;
        nint dualStride = slots.Dual.Stride, stride = planes.Stride;
        int width = slots.Width;
        T* dual = slots.Dual[0], x = planes[0];
        for (int lane = 0; lane < (first.Length - 1) * Planes.Slice; lane += TLanes.Count)
        {
            for (nint k = 0; k < width; k++)
                TLanes.Store(outflow + (k * ownStride) + lane, default);
            var (run, within) = Math.DivRem(lane, Planes.Slice);
            for (nint i = (nint)first[run] + within, end = (nint)first[run + 1]; i < end; i += Planes.Slice)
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
