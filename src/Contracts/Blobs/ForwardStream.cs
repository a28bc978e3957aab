namespace DistributedGfl.Contracts;

/// <summary>A stream that only goes forward, and is either read or written by spans.</summary>
internal abstract class ForwardStream : Stream
{
    public override bool CanRead => !CanWrite;

    public override long Position
    {
        get => Passed;
        set => throw new NotSupportedException();
    }

    protected long Passed { get; set; }

    public override void Flush()
    {
    }

    public override int Read(byte[] buffer, int offset, int count) =>
        CanRead ? Read(buffer.AsSpan(offset, count)) : throw new NotSupportedException();

    public override void Write(byte[] buffer, int offset, int count)
    {
        if (!CanWrite)
            throw new NotSupportedException();
        Write(buffer.AsSpan(offset, count));
    }

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
