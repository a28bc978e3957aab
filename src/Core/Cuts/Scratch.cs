namespace DistributedGfl.Cuts;

/// <summary>Work arrays that are reused from one region to the next.</summary>
internal static class Scratch
{
    /// <summary>An array of no set content, longer than asked for.</summary>
    public static T[] Of<T>(int length)
        where T : unmanaged => GC.AllocateUninitializedArray<T>((int)Math.Min(Array.MaxLength, length + (length / 8L) + 1024));
}
