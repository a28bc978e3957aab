using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace DistributedGfl.Kernels;

/// <summary>Indexed loads of floats or doubles, which the portable vector types lack. Plain loads beat AVX2's gather on AMD EPYC.</summary>
internal static unsafe class Gathers
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<T> Of128<T>(T* source, int* at)
        where T : unmanaged
    {
        float* floats = (float*)source;
        double* doubles = (double*)source;
        return typeof(T) == typeof(float)
            ? Vector128.Create(floats[at[0]], floats[at[1]], floats[at[2]], floats[at[3]]).As<float, T>()
            : Vector128.Create(doubles[at[0]], doubles[at[1]]).As<double, T>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<T> Of256<T>(T* source, int* at)
        where T : unmanaged =>
        Vector256.Create(Of128(source, at), Of128(source, at + Vector128<T>.Count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> Of512<T>(T* source, int* at)
        where T : unmanaged =>
        Of256(source, at).ToVector512Unsafe().WithUpper(Of256(source, at + Vector256<T>.Count));
}
