namespace DistributedGfl.Formats;

/// <summary>
/// Reads the spatial weights files of GeoDa, PySAL and spdep. Both begin with "n" or with "0 n layer id-column".
/// </summary>
internal static class WeightsFileReader
{
    /// <summary>GAL: for each vertex a line "id count", and then a line with that many neighbours.</summary>
    public static GraphFile ReadGal(TextFile file)
    {
        using var rows = new WordRows(file);
        var (count, idColumn) = ReadHeader(file, rows);
        Limits.RequireClaim(file, rows.Line, count, "vertex", "vertices", bytesEach: 3);
        IdIndex ids = new(), declared = new();
        var edges = new EdgeBuffer(file.Name, file.Options);
        while (rows.NextFilled())
        {
            if (rows.Width != 2)
                throw rows.Fault(
                    $"expected an id and its number of neighbours, but found {rows.Quoted()}. Check the counts above this line.");
            int vertex = ids.Add(IdIndex.Checked(rows[0], file.Name, rows.Line)), known = declared.Count;
            if (declared.Add(rows[0]) < known)
                throw rows.Fault($"{Phrase.Quote(rows[0])} has a second record. List each vertex once.");
            if (known == count)
                throw rows.Fault($"the header promises {Phrase.Count(count, "vertex", "vertices")}, "
                    + $"and {Phrase.Quote(rows[0])} is one more. Correct the header.");
            int neighbours = rows.Whole(1, "the number of neighbours", 0, int.MaxValue);
            long promise = rows.Line;
            int listed = neighbours > 0 && rows.NextFilled() ? rows.Width : 0;
            if (listed != neighbours)
            {
                throw InputException.At(file.Name, listed > 0 ? rows.Line : promise,
                    $"{Phrase.Quote(ids[vertex])} has {Phrase.Count(listed, "neighbour")} listed, "
                        + $"but line {promise} promises {neighbours}. Correct the count or the list.");
            }

            for (int word = 0; word < neighbours; word++)
                edges.Add(vertex, ids.Add(IdIndex.Checked(rows[word], file.Name, rows.Line)), 1, rows.Line);
        }

        var graph = edges.ToFile(ids) with { IdColumn = idColumn, ListsBothWays = true };
        if (declared.Count < count)
            throw InputException.At(file.Name, 1,
                $"the header promises {count:N0} vertices, but the file has {declared.Count:N0}. It may be cut short.");
        int stranger = Enumerable.Range(0, ids.Count).FirstOrDefault(id => declared.Find(ids, id) < 0, -1);
        return stranger < 0 ? graph : throw graph.FaultAtVertex(stranger,
            $"the neighbour {Phrase.Quote(ids[stranger])} has no record of its own. Add one, or correct the id.");
    }

    /// <summary>GWT: a line "id id weight" for each pair.</summary>
    public static GraphFile ReadGwt(TextFile file)
    {
        using var rows = new WordRows(file);
        var (count, idColumn) = ReadHeader(file, rows);
        var ids = new IdIndex();
        var edges = new EdgeBuffer(file.Name, file.Options);
        while (rows.NextFilled())
        {
            if (rows.Width != 3)
                throw rows.Fault($"expected two ids and a weight, but found {rows.Quoted()}. Correct the line.");
            int source = ids.Add(IdIndex.Checked(rows[0], file.Name, rows.Line)),
                target = ids.Add(IdIndex.Checked(rows[1], file.Name, rows.Line));
            if (ids.Count > count)
                throw rows.Fault($"{rows.Quoted()} names more vertices than the {count:N0} that the header promises. "
                    + "Correct the header or the id.");
            edges.Add(source, target, rows.Number(2, "the weight"), rows.Line);
        }

        if (ids.Count < count)
            file.Options.Note($"{file.Name}: the header promises {count:N0} vertices, and the pairs name {ids.Count:N0}. "
                + "The rest are islands, unless the file is cut short.");
        if (edges.Edges.Weights is not null)
            file.Options.Note($"{file.Name}: the third column is read as weights. GeoDa writes distances there: "
                + "for those, give --edge-weight none.");
        return edges.ToFile(ids) with { IdColumn = idColumn, ListsBothWays = true };
    }

    private static (int Count, string? IdColumn) ReadHeader(TextFile file, WordRows rows)
    {
        if (!rows.NextFilled())
            throw InputException.In(file.Name, "the file is empty. Check that it is the right one.");
        if (rows.Width > 1 && rows[0] is not "0")
            throw rows.Fault(
                $"{rows.Quoted()} is not a header. Begin with the number of vertices, or with '0 number layer id-column'.");
        return (rows.Whole(rows.Width == 1 ? 0 : 1, "the number of vertices", 1, Limits.Rows), rows.Width > 3
            ? rows[rows.Width - 1].ToString()
            : null);
    }
}
