using System.Collections.Concurrent;

namespace DistributedGfl.Silo;

/// <summary>The store of an embedded silo, which lasts as long as its process.</summary>
internal sealed class MemoryChunkStore : IChunkStore
{
    private readonly ConcurrentDictionary<(Guid Folder, string Shelf, string Name), byte[]> _chunks = [];

    public Task Put(Guid folder, string shelf, string name, ReadOnlyMemory<byte> bytes)
    {
        _chunks[(folder, shelf, name)] = bytes.ToArray();
        return Task.CompletedTask;
    }

    public Task<byte[]?> Get(Guid folder, string shelf, string name) => Task.FromResult(_chunks.GetValueOrDefault((folder, shelf, name)));

    public Task Remove(Guid folder, string shelf, string name) => Task.FromResult(_chunks.TryRemove((folder, shelf, name), out _));

    public Task Clear(Guid folder, Predicate<string> chosen)
    {
        foreach (var key in _chunks.Keys.Where(key => key.Folder == folder && chosen(key.Shelf)))
            _chunks.TryRemove(key, out _);
        return Task.CompletedTask;
    }
}
