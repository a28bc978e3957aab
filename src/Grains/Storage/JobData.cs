namespace DistributedGfl.Grains;

/// <summary>The blobs of one job. Those methods that take or give streams block, and belong on a <see cref="DedicatedThread"/>.</summary>
internal sealed class JobData(IChunkStore store, Guid folder)
{
    public Task Put(string shelf, string name, int index, ReadOnlyMemory<byte> chunk) =>
        store.PutChecked(folder, shelf, $"{name}.{index}", chunk);

    /// <exception cref="InvalidDataException">The chunk is missing or damaged.</exception>
    public async Task<ReadOnlyMemory<byte>> Get(string shelf, string name, int index) =>
        await store.GetChecked(folder, shelf, $"{name}.{index}")
        ?? throw new InvalidDataException(
            $"The stored chunk {shelf}/{name}.{index} is missing. All silos must share one data folder, or none.");

    public Task Clear(Predicate<string> shelves) => store.Clear(folder, shelves);

    /// <summary>Writes a blob, or throws at the store's first failure.</summary>
    public Blob Write(string shelf, string name, Action<Stream> write, CancellationToken cancellation) =>
        BlobWriter.Write(write, (index, chunk) =>
            cancellation.IsCancellationRequested ? Task.FromCanceled(cancellation) : Put(shelf, name, index, chunk));

    /// <summary>Writes a blob that is worth waiting for a store that restarts.</summary>
    public Blob WritePatiently(string shelf, string name, Action<Stream> write, CancellationToken cancellation) =>
        BlobWriter.Write(write, (index, chunk) => Patiently(
            async () =>
            {
                await Put(shelf, name, index, chunk);
                return true;
            },
            cancellation));

    public T Read<T>(string shelf, string name, Blob blob, Func<Stream, T> read, CancellationToken cancellation) =>
        BlobReader.ReadAll(blob, index => Patiently(() => Get(shelf, name, index), cancellation), read);

    public Stream Open(string shelf, string name, Blob blob, CancellationToken cancellation) =>
        new BlobReader(blob, index => Patiently(() => Get(shelf, name, index), cancellation));

    private static async Task<T> Patiently<T>(Func<Task<T>> access, CancellationToken cancellation)
    {
        for (long deadline = Environment.TickCount64 + (long)JobPolicy.Lease.TotalMilliseconds; ;)
        {
            cancellation.ThrowIfCancellationRequested();
            try
            {
                return await access();
            }
            catch (IOException) when (Environment.TickCount64 < deadline)
            {
                await Task.Delay(500, cancellation);
            }
        }
    }
}
