using Parquet;
using Parquet.Schema;

namespace DistributedGfl.Formats;

/// <summary>
/// Writes a fit as Parquet: the id as text, the fitted columns as doubles that may be null, the region as an integer.
/// </summary>
internal static class FitParquet
{
    private const int GroupRows = 1 << 20;

    public static void Write(Stream stream, FitLabels labels, Solution solution) =>
        WriteAsync(stream, labels, solution).GetAwaiter().GetResult();

    private static async Task WriteAsync(Stream stream, FitLabels labels, Solution solution)
    {
        string[] names = labels.Header();
        DataField[] fields = [new DataField<string>(names[0]), .. names[1..^1].Select(name => new DataField<double?>(name)),
            new DataField<int>(names[^1])];
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        for (int first = 0, width = solution.Width; first < labels.Ids.Count; first += GroupRows)
        {
            var vertices = Enumerable.Range(first, Math.Min(GroupRows, labels.Ids.Count - first));
            using var group = writer.CreateRowGroup();
            string[] ids = [.. vertices.Select(vertex => labels.Ids[vertex])];
            await group.WriteAsync(fields[0], ids);
            for (int column = 0; column < width; column++)
            {
                double?[] values = [.. vertices.Select(vertex =>
                    solution.Values.Span[(vertex * width) + column] is not double.NaN and var value ? value : (double?)null)];
                await group.WriteAsync<double>(fields[column + 1], values.AsMemory());
            }

            await group.WriteAsync(fields[^1], solution.Regions.Slice(first, ids.Length));
        }
    }
}
