using System.Numerics;
using System.Runtime.CompilerServices;

namespace DistributedGfl.Kernels;

/// <summary>
/// Lemma 2 of Yu, Yang and Zhang, from the side of each vertex. With the curvature c = a + 2 rho d, a pair's dual is the projection of
/// (t - t') c c' / (c + c'), and x = t - dual / c. A vertex without a pair is its own partner.
/// </summary>
/// <param name="Target">t: where each vertex would go without its pair.</param>
/// <param name="Partner">The place of each vertex's partner.</param>
/// <param name="Slots">Slot i belongs to vertex i.</param>
/// <param name="Mass">a.</param>
/// <param name="Stiffness">d.</param>
internal sealed unsafe record PairStep<T, TLanes>(
    Planes<T> Target, Planes<int> Partner, EdgeSlots<T> Slots, Coefficients<T> Mass, Planes<T> Stiffness)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TLanes : struct, ILanes<TLanes, T>
{
    /// <summary>
    /// For coordinates that are bounded on their own. No iteration reads the duals, so they are stored only if they are wanted.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Scalars(Planes<T> values, nint begin, nint end, T rho, bool storeDuals)
    {
        var (twiceRho, masses, capacities) = (TLanes.Of(rho + rho), Mass, Slots.Capacity);
        int* partner = Partner[0];
        for (int k = 0; k < Slots.Width; k++)
        {
            T* x = values[k], target = Target[k], dual = Slots.Dual[k], stiffness = Stiffness[0];
            for (nint i = begin; i < end; i += TLanes.Count)
            {
                TLanes step = Step(masses, stiffness, partner, i, twiceRho, out var own), t = TLanes.Load(target + i);
                var pull = DualStep<T, TLanes>.Clamp(step * (t - TLanes.Gather(target, partner + i)), TLanes.Load(capacities[i]));
                TLanes.Store(x + i, t - (pull / own));
                if (storeDuals)
                    TLanes.Store(dual + i, pull);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Vectors(Planes<T> values, nint begin, nint end, T rho)
    {
        var (twiceRho, masses, capacities) = (TLanes.Of(rho + rho), Mass, Slots.Capacity);
        nint stride = Target.Stride, valueStride = values.Stride, dualStride = Slots.Dual.Stride, width = Slots.Width;
        int* partner = Partner[0];
        T* x = values[0], target = Target[0], dual = Slots.Dual[0], stiffness = Stiffness[0];
        for (nint i = begin; i < end; i += TLanes.Count)
        {
            TLanes step = Step(masses, stiffness, partner, i, twiceRho, out var own), square = default, give = TLanes.Of(T.One) / own;
            for (nint k = 0; k < width; k++)
            {
                var pull = step * (TLanes.Load(target + (k * stride) + i) - TLanes.Gather(target + (k * stride), partner + i));
                TLanes.Store(dual + (k * dualStride) + i, pull);
                square += pull * pull;
            }

            var shrinkage = DualStep<T, TLanes>.Shrinkage(square, TLanes.Load(capacities[i]));
            for (nint k = 0; k < width; k++)
            {
                var pull = TLanes.Load(dual + (k * dualStride) + i) * shrinkage;
                TLanes.Store(dual + (k * dualStride) + i, pull);
                TLanes.Store(x + (k * valueStride) + i, TLanes.Load(target + (k * stride) + i) - (give * pull));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TLanes Step(Coefficients<T> masses, T* stiffness, int* partner, nint i, TLanes twiceRho, out TLanes own)
    {
        var mass = TLanes.Load(masses[i]);
        var other = (masses.Varies ? TLanes.Gather(masses[0], partner + i) : mass) + (twiceRho * TLanes.Gather(stiffness, partner + i));
        own = mass + (twiceRho * TLanes.Load(stiffness + i));
        return own * other / (own + other);
    }
}
