using System.IO.Hashing;

namespace DistributedGfl.Contracts;

/// <summary>
/// Cuts what is written into chunks, and sends a few at a time. It blocks, so it belongs on a <see cref="DedicatedThread"/>.
/// </summary>
internal sealed class BlobWriter : ForwardStream
{
    private readonly Func<int, ReadOnlyMemory<byte>, Task> _put;
    private readonly Queue<(Task Put, byte[] Buffer)> _underWay = [];
    private readonly XxHash3 _hash = new();
    private byte[] _buffer = [];
    private int _filled, _chunks;

    private BlobWriter(Func<int, ReadOnlyMemory<byte>, Task> put) => _put = put;

    public override bool CanWrite => true;

    public override bool CanSeek => false;

    public override long Length => Passed;

    /// <summary>Returns once every chunk is stored.</summary>
    /// <param name="write">Writes the content.</param>
    /// <param name="put">Stores the chunk with a number. Its bytes are reused once it has completed.</param>
    public static Blob Write(Action<Stream> write, Func<int, ReadOnlyMemory<byte>, Task> put)
    {
        using var writer = new BlobWriter(put);
        try
        {
            write(writer);
            if (writer._filled > 0)
                writer.SendChunk();
        }
        finally
        {
            // After a failure too, so that no chunk lands behind whoever cleans up.
            Task.WhenAll(writer._underWay.Select(chunk => chunk.Put)).GetAwaiter().GetResult();
        }

        return new Blob(writer.Length, writer._hash.GetCurrentHashAsUInt64());
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        Passed += buffer.Length;
        while (!buffer.IsEmpty)
        {
            int count = Math.Min(buffer.Length, Blob.ChunkBytes - _filled);
            if (_filled + count > _buffer.Length)
                Array.Resize(ref _buffer, Math.Min(Blob.ChunkBytes, 2 * (_filled + count)));
            buffer[..count].CopyTo(_buffer.AsSpan(_filled));
            buffer = buffer[count..];
            _filled += count;
            if (_filled == Blob.ChunkBytes)
                SendChunk();
        }
    }

    private void SendChunk()
    {
        _hash.Append(_buffer.AsSpan(0, _filled));
        _underWay.Enqueue((_put(_chunks++, _buffer.AsMemory(0, _filled)), _buffer));
        (_buffer, _filled) = ([], 0);
        if (_underWay.Count < Blob.Window)
            return;
        (var oldest, _buffer) = _underWay.Dequeue();
        oldest.GetAwaiter().GetResult();
    }
}
