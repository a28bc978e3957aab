namespace DistributedGfl.Formats;

/// <summary>Reads the DIMACS formats: "p kind n m", and then lines "a u v length", "e u v", or the bare "u v" of PACE.</summary>
internal static class DimacsReader
{
    /// <summary>Whether the first line that is not a comment is a problem line.</summary>
    public static bool Recognises(TextFile file) =>
        Array.Find(file.Opening, line => line is not ("" or "c" or ['c', ' ' or '\t', ..])) is ['p', ' ' or '\t', ..] first
        && first.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) is [_, [>= 'a', ..], [<= '9', ..], _];

    public static GraphFile Read(TextFile file)
    {
        using var rows = new WordRows(file);
        if (!rows.NextFilled("c") || rows[0] is not "p")
            throw rows.Fault(
                $"expected a line such as 'p sp 100 250', but found {rows.Quoted()}. Add it, or give --graph-format edges.");
        long header = rows.Line;
        int vertices = rows.Whole(2, "the number of vertices", 1, Limits.Rows),
            promised = rows.Whole(3, "the number of edges", 0, Limits.Rows);

        // Some colouring instances count each edge from both ends, and list it once.
        bool mayCountTwice = rows[1] is "edge" or "edges" or "col";
        Limits.RequireClaim(file, header, promised, "edge", "edges", bytesEach: mayCountTwice ? 2 : 3);
        Limits.RequireGraphMemory(file.Name, vertices, promised);
        var edges = new EdgeBuffer(file.Name, file.Options, file.File.IsCompressed ? 0 : promised);
        while (rows.NextFilled("cnv"))
        {
            int first = rows[0] is "a" or "e" ? 1 : 0;
            if (rows.Width > first + 3)
                throw rows.Fault($"{rows.Quoted()} has more than two ends and a weight. Convert the file to an edge list.");
            int source = rows.Whole(first, "the first end", 1, vertices) - 1,
                target = rows.Whole(first + 1, "the second end", 1, vertices) - 1;
            edges.Add(source, target, rows.Width > first + 2 ? rows.Number(first + 2, "the weight") : 1, rows.Line);
        }

        if (edges.Count != promised && !(mayCountTwice && 2L * edges.Count == promised))
            throw InputException.At(file.Name, header, $"the header promises {promised:N0} edges, "
                + $"but the file has {edges.Count:N0}. Correct the count, or get the whole file.");
        if (edges.Edges.Weights is not null)
            file.Options.Note($"{file.Name}: the arcs' lengths are read as weights, so longer arcs fuse more strongly. "
                + "--edge-weight none weighs all alike.");
        return edges.ToFile(IdIndex.Range(1, vertices)) with { Naming = VertexNaming.Places, ListsBothWays = true };
    }
}
