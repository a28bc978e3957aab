using DistributedGfl.Blocks;
using DistributedGfl.Storage;
using static DistributedGfl.Contracts.RefusedException;

namespace DistributedGfl.Grains;

/// <summary>Checks what a client sends before any of it is stored. The blocks themselves are checked by the partitions that read them.</summary>
internal static class Admission
{
    private const int MostSettingsBytes = 1 << 20;

    public static SolveSettings ReadSettings(byte[]? bytes)
    {
        Require(bytes is { Length: <= MostSettingsBytes }, "its settings are missing or too long");
        try
        {
            return SettingsFormat.Read(new MemoryStream(bytes!));
        }
        catch (InvalidDataException error)
        {
            throw new RefusedException(ClusterError.Invalid, error.Message);
        }
    }

    public static void CheckChunk(SolveSettings settings, int part, int index, Chunk? chunk)
    {
        Require(part >= Manifest.AttachmentPart && part < settings.Blocks, "the job has no such block");
        Require(chunk is { Bytes.Length: > 0 and <= Blob.ChunkBytes }, "a chunk is empty or too long");
        long most = part == Manifest.AttachmentPart ? MostAttached(settings) : Placement.Need(settings.VertexCount, settings.EdgeCount, settings.Width);
        Require(index >= 0 && (long)index * Blob.ChunkBytes < most, "it is more data than a problem of its size can have");
    }

    public static void CheckManifest(SolveSettings settings, Manifest? manifest)
    {
        Require(manifest?.Blocks?.Length == settings.Blocks, "it does not list every block");
        long vertices = 0, edges = 0;
        foreach (var block in manifest!.Blocks)
        {
            Require(block is { Vertices: >= 0, Edges: >= 0, Blob.Length: > 0 }, "a block has no size");
            Require(block.Blob.Length <= Placement.Need(block, settings), "a block is longer than its size allows");
            (vertices, edges) = (vertices + block.Vertices, edges + block.Edges);
        }

        // An edge between two blocks is in both.
        Require(vertices == settings.VertexCount && edges >= settings.EdgeCount && edges <= 2L * settings.EdgeCount, "the blocks do not add up to the problem");
        Require(manifest.Attachment is not { Length: var length } || (length >= 0 && length <= MostAttached(settings)), "the attachment is too long");
    }

    /// <summary>Refuses a job that the silos could not hold even if they were idle.</summary>
    public static async Task CheckRoom(long[] needs, SiloServices silo)
    {
        var silos = await SiloSurvey.Take(silo);
        if (silos.Length == 0)
            throw new RefusedException(ClusterError.Unavailable, "Every silo is stopping.");
        if (Placement.Objection(needs, silos) is { } objection)
            throw new RefusedException(ClusterError.TooLarge, $"{objection} Add silos or memory, or use more partitions if one block is too large.");
    }

    private static long MostAttached(SolveSettings settings) => (64L << 20) + (1024L * settings.VertexCount);
}
