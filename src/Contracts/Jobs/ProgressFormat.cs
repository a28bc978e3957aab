using DistributedGfl.Storage;

namespace DistributedGfl.Contracts;

/// <summary>Progress records, as they are sent to clients and stored with checkpoints and results.</summary>
internal static class ProgressFormat
{
    private const int Version = 1;

    private static ReadOnlySpan<byte> Name => "GFLP"u8;

    public static void Write(Stream stream, IReadOnlyList<SolveProgress> records)
    {
        stream.PutFormat(Name, Version);
        stream.Put(records.Count);
        foreach (var record in records)
        {
            stream.Put(record.Iteration);
            stream.Put(record.Objective);
            stream.Put(record.Bound);
            stream.Put(record.Elapsed.Ticks);
        }
    }

    public static List<SolveProgress> Read(Stream stream)
    {
        stream.TakeFormat(Name, Version);
        List<SolveProgress> records = [];
        for (int count = stream.Take<int>(); records.Count < count;)
        {
            records.Add(new SolveProgress(
                stream.Take<int>(), stream.Take<double>(), stream.Take<double>(), TimeSpan.FromTicks(stream.Take<long>())));
        }
        return records;
    }
}
