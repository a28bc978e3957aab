namespace DistributedGfl.Formats;

/// <summary>Writes a fit as CSV: id, the fitted columns, region.</summary>
internal static class FitCsv
{
    /// <summary>Returns how many cells were guarded against being run as formulas.</summary>
    public static int Write(Stream stream, FitLabels labels, Solution solution, bool exactIds, char separator = ',')
    {
        using var csv = new CsvWriter(stream, exactIds, separator);
        csv.Row(labels.Header());
        var values = solution.Values.Span;
        var regions = solution.Regions.Span;
        for (int vertex = 0, width = solution.Width; vertex < regions.Length; vertex++)
        {
            csv.Id(labels.Ids, vertex);
            foreach (double value in values.Slice(vertex * width, width))
                csv.Number(value);
            csv.Whole(regions[vertex]);
            csv.EndRow();
        }

        return csv.Guarded;
    }
}
