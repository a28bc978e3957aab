namespace DistributedGfl.Formats;

/// <summary>Tells the format of a graph file, and reads it.</summary>
internal static class GraphFormats
{
    public static GraphFile Read(InputFile file, ReadOptions options) =>
        EdgeListReader.Read(EdgeListReader.Open(Sheet.Of(new TextFile(file, options), mayBeOneColumn: false)));
}
