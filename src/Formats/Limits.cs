namespace DistributedGfl.Formats;

/// <summary>The sizes beyond which a file is refused. docs/files.md lists them.</summary>
internal static class Limits
{
    public const int Rows = EdgeList.MostEdges;
    public const int LineLength = 16_000_000;
    public const int IdLength = 4096;
    public const int Nesting = 64;

    /// <summary>The least that a solve holds for each edge, and for each number on a vertex.</summary>
    public const int BytesPerEdge = 24, BytesPerValue = 24;

    /// <summary>Refuses work that cannot fit the memory, before any of it is allocated.</summary>
    public static void RequireMemory(string file, string what, double bytes)
    {
        if (bytes < 64e6)
            return;
        double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (bytes > available)
        {
            throw InputException.In(file, $"{what} need at least {bytes / 1e6:N0} MB of memory, "
                + $"and {available / 1e6:N0} MB are available. Use a larger machine or a smaller problem.");
        }
    }

    public static void RequireGraphMemory(string file, long vertices, long edges)
    {
        string sizes = $"{Phrase.Count(vertices, "vertex", "vertices")} and {Phrase.Count(edges, "edge")}";
        RequireMemory(file, sizes, (2.0 * BytesPerValue * vertices) + ((double)BytesPerEdge * edges));
        if (Math.Max(vertices, edges) > Rows)
            throw InputException.In(file, $"{sizes} are beyond the limit of {Rows:N0}. Split the problem.");
    }

    /// <summary>Refuses a header that promises more items than the file has room for.</summary>
    public static void RequireClaim(TextFile file, long line, long count, string noun, string plural, int bytesEach)
    {
        if ((double)count * bytesEach > file.File.MostBytes)
        {
            throw InputException.At(file.Name, line,
                $"the header promises {Phrase.Count(count, noun, plural)}, but the file has only "
                    + $"{Phrase.Count(file.File.StoredLength, "byte")}. Correct the header, or get the whole file.");
        }
    }

    /// <summary>The next capacity of an array that is full at <paramref name="count"/> entries.</summary>
    public static int Grow(string file, int count, string noun, int bytesEach)
    {
        if (count >= Rows)
            throw InputException.In(file, $"it holds more than the limit of {Phrase.Count(Rows, noun)}. Split the problem.");
        RequireMemory(file, $"more than {Phrase.Count(count, noun)}", (double)count * bytesEach);
        return (int)Math.Min(Rows, 1024L + count + (count / 2));
    }
}
