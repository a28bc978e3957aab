namespace DistributedGfl.Blocks;

/// <summary>
/// A block's only way to the rest of its solve. One thread calls it, and the calls may block that thread. A link ends a solve
/// that cannot go on by throwing from any of them.
/// </summary>
internal interface IBlockLink
{
    /// <summary>Sends a copy of a message, of any length, to another block, without waiting for it to be read.</summary>
    void Send(int block, ReadOnlySpan<byte> message);

    /// <summary>Waits for the next message from a block, in the order sent. It is valid until the next call of this method.</summary>
    ReadOnlySpan<byte> Receive(int block);

    /// <summary>Hands a report to the <c>Coordinator</c>, which answers once it has one from every block.</summary>
    byte[] Consult(byte[] report);

    /// <summary>Stores this block's share of a checkpoint that the coordinator was asked for.</summary>
    void SaveCheckpoint(int number, Action<Stream> write);
}
