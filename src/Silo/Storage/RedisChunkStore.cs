using StackExchange.Redis;

namespace DistributedGfl.Silo;

/// <summary>Chunks in Redis: a hash for each shelf, and a set that lists the shelves of each folder.</summary>
internal sealed class RedisChunkStore(IDatabase redis) : IChunkStore
{
    public Task Put(Guid folder, string shelf, string name, ReadOnlyMemory<byte> bytes) => Access(async () =>
    {
        var listed = redis.SetAddAsync(KeyOf(folder), shelf);
        return await Task.WhenAll(listed, redis.HashSetAsync(KeyOf(folder, shelf), name, bytes)).ConfigureAwait(false);
    });

    public async Task<byte[]?> Get(Guid folder, string shelf, string name) =>
        await Access(() => redis.HashGetAsync(KeyOf(folder, shelf), name)).ConfigureAwait(false);

    public Task Remove(Guid folder, string shelf, string name) => Access(() => redis.HashDeleteAsync(KeyOf(folder, shelf), name));

    public async Task Clear(Guid folder, Predicate<string> chosen)
    {
        var shelves = await Access(() => redis.SetMembersAsync(KeyOf(folder))).ConfigureAwait(false);
        foreach (string shelf in shelves.Select(shelf => shelf.ToString()).Where(chosen.Invoke))
        {
            await Access(() => redis.KeyDeleteAsync(KeyOf(folder, shelf))).ConfigureAwait(false);
            await Access(() => redis.SetRemoveAsync(KeyOf(folder), shelf)).ConfigureAwait(false);
        }
    }

    private static RedisKey KeyOf(Guid folder, string shelf = "") => $"{ClusterIdentity.Name}/data/{folder:N}/{shelf}";

    private static async Task<T> Access<T>(Func<Task<T>> command)
    {
        try
        {
            return await command().ConfigureAwait(false);
        }
        catch (Exception error) when (error is RedisException or TimeoutException)
        {
            throw FullStore.Behind(error) ?? (Exception)new IOException($"Redis does not answer: {error.Message}");
        }
    }
}
