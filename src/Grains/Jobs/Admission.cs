using DistributedGfl.Blocks;
using DistributedGfl.Storage;
using static DistributedGfl.Contracts.RefusedException;

namespace DistributedGfl.Grains;

/// <summary>
/// Checks what a client sends before any of it is stored. The blocks themselves are checked by the partitions that read them.
/// </summary>
internal static class Admission
{
    private const int MostSettingsBytes = 1 << 20;

    /// <summary>More than a block's arrays can hold. How many rows it has is not known before its upload ends.</summary>
    private const long MostBlockBytes = 128L << 30;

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
        long most = part == Manifest.AttachmentPart ? MostAttached(settings) : MostBlockBytes;
        Require(index >= 0 && (long)index * Blob.ChunkBytes < most, "it is more data than a job can have");
    }

    public static void CheckManifest(SolveSettings settings, Manifest? manifest)
    {
        Require(manifest?.Blocks?.Length == settings.Blocks, "it does not list every block");
        long vertices = 0, edges = 0;
        foreach (var block in manifest!.Blocks)
        {
            Require(block is { Vertices: >= 0, Edges: >= 0, Cells: >= 0, Blob.Length: > 0 }, "a block has no size");
            Require(block.Blob.Length <= Footprint.Of(block, settings), "a block is longer than its size allows");
            (vertices, edges) = (vertices + block.Vertices, edges + block.Edges);
        }

        // An edge between two blocks is in both.
        Require(
            vertices == settings.VertexCount && edges >= settings.EdgeCount && edges <= 2L * settings.EdgeCount,
            "the blocks do not add up to the problem");
        Require(
            manifest.Attachment is not { Length: var length } || (length >= 0 && length <= MostAttached(settings)),
            "the attachment is too long");
        Require(
            manifest.Source is null ? manifest.Start is null : JobIds.IsValid(manifest.Source) && JobIds.IsValid(manifest.Start ?? "none"),
            "it borrows from no job");
    }

    /// <summary>Says that this silo does not have the job's loss, or returns null if it does.</summary>
    public static string? LacksLoss(SolveSettings settings, SiloServices silo)
    {
        try
        {
            settings.Resolve(silo.Losses);
            return null;
        }
        catch (ArgumentException error)
        {
            return $"{error.Message} Give it to every silo, in GflSiloOptions.Losses.";
        }
    }

    /// <summary>Finds the blocks and the warm start of a job that borrows them.</summary>
    public static async Task<(Guid? Source, Loan? Start)> Borrow(Manifest manifest, SiloServices silo)
    {
        if (manifest.Source is null)
            return default;
        var source = await silo.Grains.GetGrain<ICoordinatorGrain>(manifest.Source).Lend();
        var start = manifest.Start is null ? null : await silo.Grains.GetGrain<ICoordinatorGrain>(manifest.Start).Lend();
        Require(
            start is null || (start.Blocks == source.Folder && start.Result?.Fits.Length == manifest.Blocks.Length),
            "the warm start is no fit of these blocks");
        return (source.Folder, start);
    }

    /// <summary>Refuses a job that the silos could not hold even if they were idle.</summary>
    public static async Task CheckRoom(long[] needs, SiloServices silo)
    {
        var silos = await SiloSurvey.Take(silo);
        if (silos.Length == 0)
            throw new RefusedException(ClusterError.Unavailable, "Every silo is stopping.");
        if (Placement.Objection(needs, silos) is { } objection)
        {
            throw new RefusedException(
                ClusterError.TooLarge, $"{objection} Add silos or memory, or use more partitions if one block is too large.");
        }
    }

    private static long MostAttached(SolveSettings settings) => (64L << 20) + (1024L * settings.VertexCount);
}
