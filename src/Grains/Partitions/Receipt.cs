using System.Runtime.InteropServices;

namespace DistributedGfl.Grains;

/// <summary>What a partition tells its coordinator of a blob that it has stored, and of what it has spent so far.</summary>
internal readonly record struct Receipt(long Length, ulong Hash, long BytesSent, TimeSpan Waited)
{
    /// <summary>Null if the partition could not store it.</summary>
    public Blob? Blob => Length > 0 ? new Blob(Length, Hash) : null;

    public static Receipt Read(byte[] message) => MemoryMarshal.Read<Receipt>(message);

    public byte[] ToBytes() => MemoryMarshal.AsBytes([this]).ToArray();
}
