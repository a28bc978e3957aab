using System.Runtime.InteropServices;

namespace DistributedGfl.Grains;

/// <summary>The pairs of numbers that a partition tells its coordinator outside the solver's own messages.</summary>
internal static class Reports
{
    public static byte[] Of(Blob? blob) => blob is null ? [] : Pair(blob.Length, (long)blob.Hash);

    public static byte[] Of(long bytesSent, TimeSpan waited) => Pair(bytesSent, waited.Ticks);

    public static Blob? Blob(byte[] report) => Numbers(report) is [var length, var hash] ? new Blob(length, (ulong)hash) : null;

    public static long BytesSent(byte[] report) => Numbers(report)[0];

    public static TimeSpan Waited(byte[] report) => TimeSpan.FromTicks(Numbers(report)[1]);

    private static byte[] Pair(long first, long second) => MemoryMarshal.AsBytes<long>([first, second]).ToArray();

    private static ReadOnlySpan<long> Numbers(ReadOnlySpan<byte> report) => MemoryMarshal.Cast<byte, long>(report);
}
