using System.Buffers;
using System.IO.Hashing;
using System.Text;
using DistributedGfl.Storage;

namespace DistributedGfl.Grains;

/// <summary>A chunk as it is stored: the format's name and version, an XXH3 seeded by the chunk's name, and the content.</summary>
internal static class ChunkFormat
{
    private const int Version = 1, HeaderBytes = 16;

    private static ReadOnlySpan<byte> Name => "GFLK"u8;

    public static async Task PutChecked(this IChunkStore store, Guid folder, string shelf, string name, ReadOnlyMemory<byte> content)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(HeaderBytes + content.Length);
        using (var stream = new MemoryStream(buffer))
        {
            stream.PutFormat(Name, Version);
            stream.Put(Checksum(shelf, name, content.Span));
            stream.Write(content.Span);
        }

        // After a time-out the store may still be reading the buffer, so only a success returns it to the pool.
        await store.Put(folder, shelf, name, buffer.AsMemory(0, HeaderBytes + content.Length));
        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Returns null if there is no such chunk.</summary>
    /// <exception cref="InvalidDataException">The chunk is damaged, or from a later release.</exception>
    public static async Task<ReadOnlyMemory<byte>?> GetChecked(this IChunkStore store, Guid folder, string shelf, string name)
    {
        if (await store.Get(folder, shelf, name) is not { } stored)
            return null;
        using var stream = new MemoryStream(stored);
        stream.TakeFormat(Name, Version);
        BinaryStreams.Require(
            stream.Take<ulong>() == Checksum(shelf, name, stored.AsSpan(HeaderBytes)), $"the checksum of {shelf}/{name} is wrong");
        return stored.AsMemory(HeaderBytes);
    }

    private static ulong Checksum(string shelf, string name, ReadOnlySpan<byte> content) =>
        XxHash3.HashToUInt64(content, (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{shelf}/{name}")));
}
