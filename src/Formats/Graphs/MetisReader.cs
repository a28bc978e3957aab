namespace DistributedGfl.Formats;

/// <summary>Reads the METIS format: "n m [fmt [ncon]]", and then a line of neighbours for each vertex.</summary>
internal static class MetisReader
{
    public static GraphFile Read(TextFile file)
    {
        using var rows = new WordRows(file);
        if (!rows.NextFilled("%"))
            throw InputException.In(file.Name, "the file is empty. Check that it is the right one.");
        long header = rows.Line;
        int vertices = rows.Whole(0, "the number of vertices", 1, Limits.Rows),
            pairs = rows.Whole(1, "the number of edges", 0, Limits.Rows / 2);

        // The three digits of fmt say whether there are vertex sizes, vertex weights and edge weights.
        int format = rows.Width > 2 ? rows.Whole(2, "the format", 0, 111) : 0;
        if (format % 10 > 1 || format / 10 % 10 > 1 || rows.Width > 4)
            throw rows.Fault(
                $"{rows.Quoted()} is not a METIS header. Give vertices, edges, and perhaps a format of the digits 0 and 1.");
        int step = 1 + (format % 10);
        int skipped =
            (format / 100) + (format / 10 % 10 * (rows.Width > 3 ? rows.Whole(3, "the number of vertex weights", 1, 1000) : 1));
        Limits.RequireClaim(file, header, pairs, "edge", "edges", bytesEach: 3);
        Limits.RequireClaim(file, header, vertices, "vertex", "vertices", bytesEach: 1);
        Limits.RequireGraphMemory(file.Name, vertices, pairs);

        var edges = new EdgeBuffer(file.Name, file.Options, file.File.IsCompressed ? 0 : 2 * pairs);
        int vertex = 0;
        while (vertex < vertices && rows.Next())
        {
            if (rows.IsComment("%"))
                continue;
            for (int word = skipped; word < rows.Width; word += step)
            {
                int neighbour = rows.Whole(word, "a neighbour", 1, vertices) - 1;
                edges.Add(vertex, neighbour, step == 2 ? rows.Number(word + 1, "the edge's weight") : 1, rows.Line);
            }

            vertex++;
        }

        if (rows.NextFilled("%"))
            throw rows.Fault($"{rows.Quoted()} comes after the {vertices:N0} vertices that line {header} promises. "
                + "An empty line counts as a vertex.");
        if (edges.Count != 2 * pairs || vertex < vertices - 1)
        {
            throw InputException.At(file.Name, header,
                $"the header promises {vertices:N0} vertices and {pairs:N0} edges, each listed from both ends, but the "
                + $"file has {vertex:N0} vertices and {edges.Count:N0} listings. "
                + "It may be cut short; if it is an edge list, give --graph-format edges.");
        }

        if (skipped > 0)
            file.Options.Note($"{file.Name}: the vertices' sizes and weights are not used. --weight takes them from the table.");
        return edges.ToFile(IdIndex.Range(1, vertices)) with { Naming = VertexNaming.Places, ListsBothWays = true };
    }
}
