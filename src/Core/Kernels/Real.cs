using System.Runtime.CompilerServices;

namespace DistributedGfl.Kernels;

/// <summary>
/// Conversions for code that is generic over float and double. Those of the generic-math interfaces bar compiling it ahead of time.
/// </summary>
internal static class Real
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T As<T>(double value)
        where T : unmanaged => typeof(T) == typeof(float) ? (T)(object)(float)value : (T)(object)value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Widen<T>(T value)
        where T : unmanaged => typeof(T) == typeof(float) ? (float)(object)value : (double)(object)value;
}
