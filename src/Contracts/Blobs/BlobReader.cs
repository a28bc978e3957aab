using System.IO.Hashing;
using DistributedGfl.Storage;

namespace DistributedGfl.Contracts;

/// <summary>
/// Reads a blob, fetching a few chunks ahead, and checks its hash before it gives out the last. It blocks, so it belongs on a
/// <see cref="DedicatedThread"/>.
/// </summary>
internal sealed class BlobReader(Blob blob, Func<int, Task<ReadOnlyMemory<byte>>> get) : ForwardStream
{
    private readonly Queue<Task<ReadOnlyMemory<byte>>> _underWay = [];
    private readonly XxHash3 _hash = new();
    private ReadOnlyMemory<byte> _chunk;
    private int _asked;

    public override bool CanWrite => false;

    /// <summary>Only to say that the length is known, so that a format refuses an impossible array before it allocates one.</summary>
    public override bool CanSeek => true;

    public override long Length => blob.Length;

    /// <summary>Reads a blob that <paramref name="read"/> must use up, so that its hash has been checked.</summary>
    public static T ReadAll<T>(Blob blob, Func<int, Task<ReadOnlyMemory<byte>>> get, Func<Stream, T> read)
    {
        using var reader = new BlobReader(blob, get);
        var content = read(reader);
        BinaryStreams.Require(reader.Position == reader.Length, "there are bytes after its end");
        return content;
    }

    public override int Read(Span<byte> buffer)
    {
        if (_chunk.IsEmpty && Passed < Length)
            TakeChunk();
        int count = Math.Min(buffer.Length, _chunk.Length);
        _chunk.Span[..count].CopyTo(buffer);
        _chunk = count == _chunk.Length ? default : _chunk[count..];
        Passed += count;
        return count;
    }

    private void TakeChunk()
    {
        while (_underWay.Count < Blob.Window && _asked < blob.CountChunks())
            _underWay.Enqueue(get(_asked++));
        var chunk = _underWay.Dequeue().GetAwaiter().GetResult();
        BinaryStreams.Require(chunk.Length == Math.Min(Blob.ChunkBytes, Length - Passed), "a chunk has the wrong length");
        _hash.Append(chunk.Span);
        BinaryStreams.Require(Passed + chunk.Length < Length || _hash.GetCurrentHashAsUInt64() == blob.Hash, "its checksum is wrong");
        _chunk = chunk;
    }
}
