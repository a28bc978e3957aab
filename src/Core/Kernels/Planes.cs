using System.Runtime.CompilerServices;
using DistributedGfl.Memory;

namespace DistributedGfl.Kernels;

/// <summary>
/// Pinned, zeroed arrays of equal length, one for each coordinate. Each starts on a cache line and is padded to whole
/// <see cref="Planes.Slice"/>s, so that kernels need no remainder loop.
/// </summary>
internal sealed unsafe class Planes<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly Planes.Line[] _lines;
    private readonly T* _start;

    /// <param name="length">The entries in a plane.</param>
    /// <param name="count">The number of planes.</param>
    /// <param name="margin">Further zeros that may be read before and after each plane.</param>
    /// <param name="arena">Where large planes come from.</param>
    public Planes(long length, int count = 1, int margin = 0, Arena? arena = null)
    {
        long before = Planes.Padded(margin);

        // An odd number of slices keeps the planes of a power-of-two image out of each other's cache sets.
        Stride = (nint)((Planes.Padded(length) + before) | Planes.Slice);
        int lines = checked((int)(((((long)Stride * count) + before) * sizeof(T) / LineBytes) + 1));
        _lines = arena?.Zeros<Planes.Line>(lines, pinned: true) ?? GC.AllocateArray<Planes.Line>(lines, pinned: true);
        _start = (T*)(((nint)Unsafe.AsPointer(ref _lines[0]) + LineBytes - 1) & -LineBytes) + before;
    }

    /// <summary>The distance from one plane to the next.</summary>
    public nint Stride { get; }

    public T* this[int plane] => _start + (plane * Stride);
}

/// <summary>The padding of <see cref="Planes{T}"/>.</summary>
internal static class Planes
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int Slice = 16;

    public static long Padded(long length) => (length + Slice - 1) & -Slice;

    /// <summary>A cache line.</summary>
    [InlineArray(8)]
    internal struct Line
    {
        private long _element;
    }
}
