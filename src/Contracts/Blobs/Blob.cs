namespace DistributedGfl.Contracts;

/// <summary>Bulk data, which travels and is stored in chunks far below the limits of Orleans and Redis.</summary>
/// <param name="Length">Its bytes.</param>
/// <param name="Hash">The XXH3 of them all, checked by whoever reads it.</param>
[GenerateSerializer, Immutable, Alias("gfl.blob")]
internal sealed record Blob([property: Id(0)] long Length, [property: Id(1)] ulong Hash)
{
    /// <summary>The length of every chunk but the last. It is part of the stored format.</summary>
    public const int ChunkBytes = 4 << 20;

    /// <summary>The chunks that a reader or writer has under way.</summary>
    public const int Window = 3;

    public long CountChunks() => (Length + ChunkBytes - 1) / ChunkBytes;
}

[GenerateSerializer, Immutable, Alias("gfl.chunk")]
internal sealed record Chunk([property: Id(0)] ReadOnlyMemory<byte> Bytes);
