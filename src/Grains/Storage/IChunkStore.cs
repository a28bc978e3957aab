namespace DistributedGfl.Grains;

/// <summary>
/// Bulk storage that all silos share. A job has a folder, a folder has shelves that are removed as a whole, and a shelf has named
/// chunks. No name comes from a client. A store that is full throws <see cref="RefusedException"/>, and one that cannot be
/// reached <see cref="IOException"/>.
/// </summary>
internal interface IChunkStore
{
    /// <summary>Replaces a chunk as a whole, and returns once it would survive a crash. The store keeps no hold on the bytes.</summary>
    Task Put(Guid folder, string shelf, string name, ReadOnlyMemory<byte> bytes);

    /// <summary>Returns null if there is no such chunk.</summary>
    Task<byte[]?> Get(Guid folder, string shelf, string name);

    /// <summary>Removes one chunk, if it is there.</summary>
    Task Remove(Guid folder, string shelf, string name);

    /// <summary>Removes the chosen shelves of a folder, and the folder with its last shelf.</summary>
    Task Clear(Guid folder, Predicate<string> chosen);
}
