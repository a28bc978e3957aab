using System.Runtime.CompilerServices;
using DistributedGfl.Admm;
using DistributedGfl.Blocks;

namespace DistributedGfl.Storage;

/// <summary>
/// A block's share of a checkpoint: the iteration count, the flow, the iterate, the previous outflow and the ceiling on rho.
/// From version 2, an iteration in single precision stores floats in its own units, which loses nothing and halves the time
/// that the blocks stand still.
/// </summary>
internal static class CheckpointFormat
{
    private const int Version = 2, FloatsAtOnce = 1 << 16;

    private static ReadOnlySpan<byte> Name => "GFLC"u8;

    public static void Write(Stream stream, Workspace work, Survey survey, IterationState state, bool precise)
    {
        stream.PutFormat(Name, Version);
        stream.Put(state.Count);
        stream.Put((byte)(precise ? sizeof(double) : sizeof(float)));
        Put(work.Flow, null, survey.FlowUnit);
        Put(state.Values, survey.Centre, survey.Spread);
        Put(state.PreviousOutflow ?? [], null, survey.FlowUnit);
        stream.Put(state.RhoCeiling);

        void Put(double[] items, double[]? origins, double unit)
        {
            if (precise)
                stream.PutArray<double>(items);
            else
                PutFloats(stream, items, origins ?? [0], unit);
        }
    }

    /// <summary>Sets the block's flow, and returns the rest.</summary>
    public static IterationState Read(Stream stream, Workspace work, Survey survey)
    {
        int version = stream.TakeFormat(Name, Version), count = stream.Take<int>();
        int size = version == 1 ? sizeof(double) : stream.Take<byte>();
        BinaryStreams.Require(count >= 0, "the iteration count is negative");
        BinaryStreams.Require(size is sizeof(double) or sizeof(float), "its numbers have an unknown size");
        Take(work.Flow, null, survey.FlowUnit);
        Confine(work, size == sizeof(double) ? 1e-14 : 1e-6);
        double[] values = Take(new double[work.Values.Length], survey.Centre, survey.Spread);
        double[]? previous = size == sizeof(double)
            ? stream.TakeOptional<double>(values.Length)
            : Take(new double[values.Length], null, survey.FlowUnit);
        return new IterationState(count, values, previous, stream.Take<double>());

        double[] Take(double[] items, double[]? origins, double unit)
        {
            if (size == sizeof(double))
                stream.TakeInto<double>(items);
            else
                TakeFloats(stream, items, origins ?? [0], unit);
            return items;
        }
    }

    /// <summary>
    /// A bound rests on a feasible flow, so that is not taken on trust. What rounding has put beyond a capacity is brought back.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static void Confine(Workspace work, double rounding)
    {
        int run = work.IsSeparable ? 1 : work.Width;
        for (int at = 0; at < work.Flow.Length; at += run)
        {
            var flow = work.Flow.AsSpan(at, run);
            double square = 0, capacity = work.Capacity(at / work.Width);
            foreach (double part in flow)
                square += part == 0 ? 0 : part / capacity * (part / capacity);
            BinaryStreams.Require(square <= 1 + rounding, "a flow exceeds its capacity");
            for (int k = 0; square > 1 && k < run; k++)
                flow[k] = run == 1 ? Math.CopySign(capacity, flow[k]) : flow[k] / Math.Sqrt(square);
        }
    }

    /// <summary>Writes arrays of at most <see cref="FloatsAtOnce"/>. One that would lose digits to underflow is stored as zero.</summary>
    [MethodImpl(Hot.Loop)]
    private static void PutFloats(Stream stream, ReadOnlySpan<double> items, double[] origins, double unit)
    {
        float[] floats = new float[Math.Min(items.Length, FloatsAtOnce)];
        for (int k = 0, count; (count = Math.Min(items.Length, FloatsAtOnce)) > 0; items = items[count..])
        {
            for (int i = 0; i < count; i++, k = k + 1 < origins.Length ? k + 1 : 0)
                floats[i] = (float)((items[i] - origins[k]) / unit) is var scaled && float.IsSubnormal(scaled) ? 0 : scaled;
            stream.PutArray<float>(floats.AsSpan(0, count));
        }
    }

    [MethodImpl(Hot.Loop)]
    private static void TakeFloats(Stream stream, Span<double> items, double[] origins, double unit)
    {
        float[] floats = new float[Math.Min(items.Length, FloatsAtOnce)];
        for (int k = 0, count; (count = Math.Min(items.Length, FloatsAtOnce)) > 0; items = items[count..])
        {
            stream.TakeInto(floats.AsSpan(0, count));
            for (int i = 0; i < count; i++, k = k + 1 < origins.Length ? k + 1 : 0)
                items[i] = origins[k] + (unit * floats[i]);
        }
    }
}
