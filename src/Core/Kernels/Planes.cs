using System.Runtime.CompilerServices;

namespace DistributedGfl.Kernels;

/// <summary>
/// Pinned, zeroed arrays of equal length, one for each coordinate. Each starts on a cache line and is padded to whole
/// <see cref="Planes.Slice"/>s, so that kernels need no remainder loop.
/// </summary>
internal sealed unsafe class Planes<T>
    where T : unmanaged
{
    private const int LineBytes = 64;

    private readonly Line[] _lines;
    private readonly T* _start;

    /// <param name="length">The entries in a plane.</param>
    /// <param name="count">The number of planes.</param>
    /// <param name="margin">Further zeros that may be read before and after each plane.</param>
    public Planes(long length, int count = 1, int margin = 0)
    {
        long before = Planes.Padded(margin);

        // An odd number of slices keeps the planes of a power-of-two image out of each other's cache sets.
        Stride = (nint)((Planes.Padded(length) + before) | Planes.Slice);
        _lines = GC.AllocateArray<Line>(checked((int)(((((long)Stride * count) + before) * sizeof(T) / LineBytes) + 1)), pinned: true);
        _start = (T*)(((nint)Unsafe.AsPointer(ref _lines[0]) + LineBytes - 1) & -LineBytes) + before;
    }

    /// <summary>The distance from one plane to the next.</summary>
    public nint Stride { get; }

    public T* this[int plane] => _start + (plane * Stride);

    [InlineArray(LineBytes / sizeof(long))]
    private struct Line
    {
        private long _element;
    }
}

/// <summary>The padding of <see cref="Planes{T}"/>.</summary>
internal static class Planes
{
    /// <summary>The lanes of the widest vector.</summary>
    public const int Slice = 16;

    public static long Padded(long length) => (length + Slice - 1) & -Slice;
}
