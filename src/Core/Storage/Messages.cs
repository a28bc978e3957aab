namespace DistributedGfl.Storage;

/// <summary>Short messages, written as streams.</summary>
internal static class Messages
{
    public static byte[] Of(Action<Stream> write)
    {
        using var stream = new MemoryStream();
        write(stream);
        return stream.ToArray();
    }
}
