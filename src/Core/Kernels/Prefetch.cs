using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace DistributedGfl.Kernels;

/// <summary>Asks for a cache line that will soon be read. It is only a hint, so the address need be neither valid nor pinned.</summary>
internal static unsafe class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void At(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(address);
    }

    /// <summary>For a line that is not needed for a while: it stays out of the nearest cache.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Far(void* address)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(address);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void At<T>(T[] items, nint index)
        where T : unmanaged => At((T*)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(items)) + index);
}
