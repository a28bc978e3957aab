using System.Runtime.CompilerServices;

namespace DistributedGfl.Kernels;

/// <summary>
/// The net outflow of each vertex's duals: a plane that holds it, or two or three bands of a stencil that it is summed from.
/// </summary>
internal readonly unsafe struct Outflow<T>(
    T* first, T* second = null, T* third = null, nint firstOffset = 0, nint secondOffset = 0, nint thirdOffset = 0)
    where T : unmanaged
{
    private readonly T* _first = first, _second = second, _third = third;
    private readonly T* _intoFirst = first - firstOffset, _intoSecond = second - secondOffset, _intoThird = third - thirdOffset;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TLanes At<TLanes>(nint i)
        where TLanes : struct, ILanes<TLanes, T>
    {
        var sum = TLanes.Load(_first + i);
        if (_second is null)
            return sum;
        sum = sum - TLanes.Load(_intoFirst + i) + (TLanes.Load(_second + i) - TLanes.Load(_intoSecond + i));
        return _third is null ? sum : sum + (TLanes.Load(_third + i) - TLanes.Load(_intoThird + i));
    }
}
