namespace DistributedGfl.Formats;

/// <summary>Writes the progress of a solve, a row for each check of the gap.</summary>
internal static class TraceCsv
{
    public static void Write(Stream stream, IEnumerable<SolveProgress> history)
    {
        using var csv = new CsvWriter(stream);
        csv.Row("iteration", "objective", "bound", "seconds");
        foreach (var step in history)
        {
            csv.Whole(step.Iteration);
            csv.Number(step.Objective);
            csv.Number(step.Bound);
            csv.Number(step.Elapsed.TotalSeconds);
            csv.EndRow();
        }
    }
}
