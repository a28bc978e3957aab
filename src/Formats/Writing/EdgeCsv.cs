namespace DistributedGfl.Formats;

/// <summary>Writes a graph as a CSV edge list, each edge once, with a column of weights if any differs from 1.</summary>
internal static class EdgeCsv
{
    /// <summary>Returns how many cells were guarded against being run as formulas.</summary>
    public static int Write(Stream stream, Graph graph, IdIndex ids, bool exactIds, char separator = ',')
    {
        var edges = graph.List;
        bool weighted = edges.Weights is { } weights && weights.AsSpan(0, edges.Count).ContainsAnyExcept(1);
        using var csv = new CsvWriter(stream, exactIds, separator);
        csv.Row(weighted ? ["source", "target", "weight"] : ["source", "target"]);
        for (int e = 0; e < edges.Count; e++)
        {
            csv.Id(ids, edges.Sources[e]);
            csv.Id(ids, edges.Targets[e]);
            if (weighted)
                csv.Number(edges.Weights![e]);
            csv.EndRow();
        }

        return csv.Guarded;
    }
}
