using System.Runtime.CompilerServices;

namespace DistributedGfl;

/// <summary>How the methods in which a solve spends its time are compiled.</summary>
internal static class Hot
{
    /// <summary>
    /// Optimised from the first call, or a program's first solves would take twice as long. That flag also bars compiling ahead of time, so
    /// a published gfl goes without it. Vector kernels and the virtual methods of generic classes are not compiled ahead
    /// in any case, and always have it.
    /// </summary>
#if PRECOMPILED
    public const MethodImplOptions Loop = 0;
#else
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
#endif
}
