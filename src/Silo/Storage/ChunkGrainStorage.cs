using System.Security.Cryptography;
using System.Text;
using Orleans.Storage;

namespace DistributedGfl.Silo;

/// <summary>
/// Grain records as checksummed chunks, for a store that one process has to itself. A record's name is a hash of its grain's id.
/// </summary>
internal sealed class ChunkGrainStorage(IChunkStore store) : IGrainStorage
{
    private const string Shelf = "records";

    private readonly RecordFormat _format = new();
    private readonly SemaphoreSlim[] _gates = [.. Enumerable.Range(0, 16).Select(_ => new SemaphoreSlim(1))];

    public async Task ReadStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState)
    {
        var stored = await store.GetChecked(Guid.Empty, Shelf, NameOf(grainId));
        grainState.State = stored is { } bytes ? _format.Deserialize<T>(new BinaryData(bytes)) : Activator.CreateInstance<T>();
        (grainState.ETag, grainState.RecordExists) = (TagOf(stored), stored is not null);
    }

    public Task WriteStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) =>
        Swap(grainId, grainState, _format.Serialize(grainState.State).ToMemory());

    public Task ClearStateAsync<T>(string stateName, GrainId grainId, IGrainState<T> grainState) => Swap(grainId, grainState, null);

    private static string NameOf(GrainId grain) => TagOf(Encoding.UTF8.GetBytes(grain.ToString()))!;

    private static string? TagOf(ReadOnlyMemory<byte>? bytes) =>
        bytes is { } some ? Convert.ToHexStringLower(SHA256.HashData(some.Span), 0, 16) : null;

    private async Task Swap<T>(GrainId grain, IGrainState<T> state, ReadOnlyMemory<byte>? next)
    {
        string name = NameOf(grain);
        var gate = _gates[grain.GetUniformHashCode() % _gates.Length];
        await gate.WaitAsync();
        try
        {
            if (TagOf(await store.GetChecked(Guid.Empty, Shelf, name)) != state.ETag)
                throw new InconsistentStateException($"The record of {grain} has changed since it was read.");
            await (next is { } bytes ? store.PutChecked(Guid.Empty, Shelf, name, bytes) : store.Remove(Guid.Empty, Shelf, name));
            (state.ETag, state.RecordExists) = (TagOf(next), next is not null);
        }
        finally
        {
            gate.Release();
        }
    }
}
