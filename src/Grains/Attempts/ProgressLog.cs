namespace DistributedGfl.Grains;

/// <summary>Every progress record of a solve from its start, as one attempt knows them. Any thread may use it.</summary>
internal sealed class ProgressLog(int attempt, List<SolveProgress> records) : IProgress<SolveProgress>
{
    public int Attempt => attempt;

    public int Count
    {
        get
        {
            lock (records)
                return records.Count;
        }
    }

    public SolveProgress? Last => From(Math.Max(0, Count - 1), 1) is [var last] ? last : null;

    /// <summary>Reads a stored log. A damaged one is taken as empty, since the solve does not depend on it.</summary>
    public static async Task<ProgressLog> Load(int attempt, JobData data, string? shelf, Blob? blob, CancellationToken cancellation)
    {
        try
        {
            return new(attempt, shelf is null || blob is null ? []
                : await DedicatedThread.Run(() => data.Read(shelf, Shelves.Progress, blob, ProgressFormat.Read, cancellation)));
        }
        catch (InvalidDataException)
        {
            return new(attempt, []);
        }
    }

    public void Report(SolveProgress value)
    {
        lock (records)
            records.Add(value);
    }

    public List<SolveProgress> From(int index, int most)
    {
        lock (records)
            return index < records.Count ? records.GetRange(index, Math.Min(most, records.Count - index)) : [];
    }

    public void WriteTo(Stream stream) => ProgressFormat.Write(stream, From(0, int.MaxValue));
}
