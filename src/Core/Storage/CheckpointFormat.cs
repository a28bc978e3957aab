using DistributedGfl.Admm;
using DistributedGfl.Blocks;

namespace DistributedGfl.Storage;

/// <summary>A block's share of a checkpoint: the iteration count, the flow, the iterate, the previous outflow and the ceiling on rho.</summary>
internal static class CheckpointFormat
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Name => "GFLC"u8;

    public static void Write(Stream stream, Workspace work, IterationState state)
    {
        stream.PutFormat(Name, Version);
        stream.Put(state.Count);
        stream.PutArray<double>(work.Flow);
        stream.PutArray<double>(state.Values);
        stream.PutArray<double>(state.PreviousOutflow);
        stream.Put(state.RhoCeiling);
    }

    /// <summary>Sets the block's flow, and returns the rest.</summary>
    public static IterationState Read(Stream stream, Workspace work)
    {
        stream.TakeFormat(Name, Version);
        int count = stream.Take<int>(), length = work.Values.Length;
        BinaryStreams.Require(count >= 0, "the iteration count is negative");
        stream.TakeInto<double>(work.Flow);

        // A bound rests on a feasible flow, so that is not taken on trust.
        for (int e = 0; e < work.Block.EdgeCount; e++)
        {
            double square = 0, capacity = work.Capacity(e);
            foreach (double flow in work.Flow.AsSpan(e * work.Width, work.Width))
                square = (work.IsSeparable && square <= 1 ? 0 : square) + (flow == 0 ? 0 : flow / capacity * (flow / capacity));
            BinaryStreams.Require(square <= 1 + 1e-14, "a flow exceeds its capacity");
        }

        return new IterationState(count, stream.TakeExactly<double>(length), stream.TakeExactly<double>(length), stream.Take<double>());
    }
}
