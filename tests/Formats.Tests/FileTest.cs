using System.IO.Compression;

namespace DistributedGfl.Formats.Tests;

/// <summary>A folder of its own for each test, and short ways to read what is put there.</summary>
public abstract class FileTest : IDisposable
{
    protected FileTest() => Options = new ReadOptions { Note = Notes.Add };

    protected string Folder { get; } = Directory.CreateTempSubdirectory("gfl-test-").FullName;

    private protected List<string> Notes { get; } = [];

    private protected ReadOptions Options { get; set; }

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    protected static byte[] Gzip(byte[] content)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(content);
        return packed.ToArray();
    }

    /// <summary>Asserts a clean refusal whose message holds each of these words.</summary>
    protected static void Refused(Func<object?> read, params string[] mentions)
    {
        string message = Assert.Throws<InputException>(read).Message;
        foreach (string words in mentions)
            Assert.Contains(words, message);
    }

    /// <summary>The edges as "a-b b-c:2", in alphabetical order.</summary>
    private protected static string Show(Graph graph, IdIndex ids) => string.Join(' ', graph.Edges
        .Select(edge => string.Join('-', new[] { ids[edge.Source], ids[edge.Target] }.Order(StringComparer.Ordinal))
            + (edge.Weight == 1 ? "" : $":{Phrase.Number(edge.Weight)}"))
        .Order(StringComparer.Ordinal));

    /// <summary>The rows as "a=1 b=2,3".</summary>
    private protected static string ShowRows(Dataset data) => string.Join(' ', Enumerable.Range(0, data.Rows.RowCount)
        .Select(row => data.Ids[data.VertexOf(row)] + "="
            + string.Join(',', data.ValueColumns.Select(column => Phrase.Number(data.Rows[column][row])))));

    protected string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    protected string Write(string name, byte[] content)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllBytes(path, content);
        return path;
    }

    protected void Noted(string words) => Assert.Contains(Notes, note => note.Contains(words));

    protected string EdgesOf(string path)
    {
        var (graph, ids) = GraphSource.Open(path, Options).Alone(Options);
        return Show(graph, ids);
    }

    private protected Dataset Load(string graph, string? values, params string[] columns) =>
        Dataset.Load(new DatasetRequest(graph, values) { Columns = columns }, Options);

    /// <summary>Joins the text of an edge list to the text of a table.</summary>
    private protected Dataset Join(string edges, string values, params string[] columns) =>
        Load(edges == "chain" ? edges : Write("edges.csv", edges), Write("values.csv", values), columns);
}
