using DistributedGfl.Generating;

namespace DistributedGfl.Cli;

/// <summary>Streams a generated problem to its three files.</summary>
internal static class SyntheticCsv
{
    /// <summary>Returns the number of edges. The writes are nested, so that no file takes its name until all rows are made.</summary>
    public static long Write(SyntheticProblem problem, OutputFile edges, OutputFile values, OutputFile truth, CancellationToken stop)
    {
        long count = 0;
        edges.Write(edgeStream =>
        {
            count = WriteEdges(edgeStream, problem.Graph, stop);
            values.Write(valueStream => truth.Write(truthStream => WriteValues(valueStream, truthStream, problem, stop)));
        });
        return count;
    }

    private static long WriteEdges(Stream stream, SyntheticGraph graph, CancellationToken stop)
    {
        using var csv = new CsvWriter(stream);
        csv.Row("source", "target");
        long count = 0;
        foreach (var (source, target) in graph.Edges())
        {
            stop.ThrowIfCancellationRequested();
            csv.Whole(source);
            csv.Whole(target);
            csv.EndRow();
            count++;
        }

        return count;
    }

    private static void WriteValues(Stream valueStream, Stream truthStream, SyntheticProblem problem, CancellationToken stop)
    {
        using CsvWriter valueCsv = new(valueStream), truthCsv = new(truthStream);
        string[] header = problem.Width == 1 ? ["id", "value"] : ["id", .. Enumerable.Range(1, problem.Width).Select(k => $"value{k}")];
        valueCsv.Row(header);
        truthCsv.Row(header);
        double[] truth = new double[problem.Width], observed = new double[problem.Width];
        for (int v = 0; v < problem.Graph.VertexCount; v++)
        {
            stop.ThrowIfCancellationRequested();
            problem.Sample(v, truth, observed);
            WriteRow(valueCsv, v, observed);
            WriteRow(truthCsv, v, truth);
        }
    }

    private static void WriteRow(CsvWriter csv, int id, double[] values)
    {
        csv.Whole(id);
        foreach (double value in values)
            csv.Number(value);
        csv.EndRow();
    }
}
