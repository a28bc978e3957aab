using DistributedGfl.Blocks;

namespace DistributedGfl.Contracts;

/// <summary>All that a client has uploaded for a job.</summary>
/// <param name="Blocks">The blocks, in order.</param>
/// <param name="Attachment">Bytes that the client wants back with the result, and that the silos do not read.</param>
[GenerateSerializer, Immutable, Alias("gfl.manifest")]
internal sealed record Manifest([property: Id(0)] UploadedBlock[] Blocks, [property: Id(1)] Blob? Attachment)
{
    /// <summary>The number that stands for the attachment where others stand for blocks.</summary>
    public const int AttachmentPart = -1;

    /// <summary>The job that the blocks were uploaded to, if not this one. It must be one that is never queued.</summary>
    [Id(2)]
    public string? Source { get; init; }

    /// <summary>A finished job with the same <see cref="Source"/>, whose fits are this one's warm start.</summary>
    [Id(3)]
    public string? Start { get; init; }

    public bool Matches(Manifest other) => Blocks.SequenceEqual(other.Blocks) && this == other with { Blocks = Blocks };
}

/// <summary>A block in <c>BlockFormat</c>, with the sizes that its memory is reserved by.</summary>
[GenerateSerializer, Immutable, Alias("gfl.uploaded-block")]
internal sealed record UploadedBlock(
    [property: Id(0)] Blob Blob, [property: Id(1)] int Vertices, [property: Id(2)] int Edges, [property: Id(3)] int Cells)
{
    public static UploadedBlock Of(Block block, Blob blob) => new(blob, block.VertexCount, block.EdgeCount, block.Rows.Cells.Length);
}
