namespace DistributedGfl.Formats;

/// <summary>Puts the edges of a graph file on the vertices of a table.</summary>
internal static class Join
{
    /// <summary>
    /// Finds the vertex of each of the file's ids. An area of a map that has no row is added to <paramref name="ids"/>.
    /// </summary>
    /// <returns>The vertex of each id, or null if they are the same.</returns>
    public static int[]? Vertices(GraphFile file, IdIndex ids, string table, ReadOptions options)
    {
        if (file.Ids.RangeStart is { } start && ids.RangeStart == start && file.Ids.Count == ids.Count)
            return null;
        if (file.Naming == VertexNaming.Places && file.Ids.Count > ids.Count)
            return ByPlaces(file, ids, table, options);
        var match = IdMatch.Of(file.Ids, ids);
        if (file.Naming == VertexNaming.Ids && match.Matched < file.Ids.Count)
            match = match.WithRespellings(file.Ids, ids);
        int[] vertexOf = match.VertexOf;
        if (file.Naming == VertexNaming.Places && (match.Matched < file.Ids.Count || file.Ids.Count < ids.Count))
            return ByPlaces(file, ids, table, options);
        if (match.Loose > 0)
        {
            options.Note($"matched {Phrase.Count(match.Loose, "id")} that differ only by leading zeros or spelling, such as "
                + $"{Phrase.Quote(file.Ids[match.LooseExample])} in {file.Name} and "
                + $"{Phrase.Quote(ids[vertexOf[match.LooseExample]])} in {table}.");
        }

        int unknown = file.Ids.Count - match.Matched;
        if (file.Naming == VertexNaming.Areas && match.Matched > 0)
            AddAreas(file, ids, match, table, options);
        else if (unknown > 0)
            throw Unknown(file, Array.IndexOf(vertexOf, -1), unknown, ids, table);
        return vertexOf;
    }

    /// <summary>A first line that names no vertex of the table was a header.</summary>
    public static GraphFile SettleHeader(GraphFile file, IdIndex ids, ReadOptions options)
    {
        if (file.WithoutFirstLine is null || ids.Find(file.Ids, 0) >= 0 || ids.Find(file.Ids, 1) >= 0)
            return file;
        options.Note($"{file.Name}: the first line, {Phrase.List([file.Ids[0], file.Ids[1]])}, is read as the header.");
        return file.WithoutFirstLine();
    }

    /// <summary>The graph on named vertices, which the file may name or may number from 0 or from 1.</summary>
    public static Graph ByIdsOrPlaces(GraphFile file, IdIndex ids, string table, ReadOptions options)
    {
        file = SettleHeader(file, ids, options);
        var named = file.Ids.Count > 0 && IdMatch.Of(file.Ids, ids).Matched == 0 && AreNumbers(file.Ids)
            ? NumberRows(file, ids.Count, table, options)
            : ids;
        return file.Build(ids.Count, Vertices(file, named, table, options), vertex => ids[vertex], options);
    }

    /// <summary>Ids for the rows of a table that has none: from 0 or from 1, whichever the graph shows.</summary>
    public static IdIndex NumberRows(GraphFile file, int rowCount, string table, ReadOptions options)
    {
        if (options.FirstId is not null || file.Naming != VertexNaming.Ids || file.Ids.Count == 0)
            return IdIndex.Range(options.FirstId ?? 1, rowCount);
        if (!AreNumbers(file.Ids))
        {
            throw InputException.In(table, $"no column holds the ids of {file.Name}, such as {Phrase.List(file.Ids.All(), 3)}. "
                + "Add such a column, or name it with --id.");
        }

        long least = long.MaxValue, most = 0;
        for (int id = 0; id < file.Ids.Count; id++)
            (least, most) = (Math.Min(least, NumberOf(file.Ids, id)), Math.Max(most, NumberOf(file.Ids, id)));
        if (least > 0 && most < rowCount)
        {
            throw InputException.In(table,
                $"the {rowCount} rows have no ids, and {file.Name} names only {least} to {most}, so they may count "
                + "from 0 or from 1. Give --first-id 0 or --first-id 1, or add a column of ids.");
        }

        int first = least == 0 ? 0 : 1;
        options.Note($"{table}: no column holds ids, so the rows are numbered from {first}, as in {file.Name}.");
        return IdIndex.Range(first, rowCount);
    }

    private static long NumberOf(IdIndex ids, int id) => ids.NumberAt(id) is >= 0 and var number ? number
        : Numerals.TryParseDigits(LooseId.Of(ids[id]), out number) ? number : -1;

    private static bool AreNumbers(IdIndex ids) =>
        ids.RangeStart is not null || Enumerable.Range(0, ids.Count).All(id => NumberOf(ids, id) >= 0);

    /// <summary>
    /// The file counts its vertices from 1 and the table does not: it counts from 0, or its order is what matters.
    /// </summary>
    private static int[]? ByPlaces(GraphFile file, IdIndex ids, string table, ReadOptions options)
    {
        if (file.Ids.Count != ids.Count)
        {
            throw InputException.In(file.Name,
                $"the graph has {Phrase.Count(file.Ids.Count, "vertex", "vertices")}, known only by their places, "
                + $"but {table} has {ids.Count:N0}. Give the table a row for each, with NA where there is no value.");
        }

        var fromZero = IdMatch.Of(IdIndex.Range(0, ids.Count), ids);
        options.Note(fromZero.Matched == ids.Count
            ? $"{file.Name} counts from 1 and {table} from 0, so vertex 1 is the row with the id 0."
            : $"{file.Name} has no ids, so its vertices are taken in the order of the rows of {table}.");
        return fromZero.Matched == ids.Count ? fromZero.VertexOf : null;
    }

    private static void AddAreas(GraphFile file, IdIndex ids, IdMatch match, string table, ReadOptions options)
    {
        int rows = ids.Count;
        bool[] mapped = new bool[rows];
        for (int area = 0; area < match.VertexOf.Length; area++)
        {
            if (match.VertexOf[area] >= 0)
                mapped[match.VertexOf[area]] = true;
            else
                match.VertexOf[area] = ids.Add(file.Ids[area]);
        }

        if (ids.Count > rows)
        {
            options.Note($"{file.Name}: {Phrase.Count(ids.Count - rows, "area")} with no row in {table}, counted as missing: "
                + $"{Phrase.List(ids.All().Skip(rows), 5)}.");
        }

        if (match.Matched < rows)
        {
            options.Note($"{table}: {Phrase.Count(rows - match.Matched, "row")} with no area in {file.Name}, kept as islands: "
                + $"{Phrase.List(ids.All().Where((_, row) => row < rows && !mapped[row]), 5)}.");
        }
    }

    private static InputException Unknown(GraphFile file, int id, int count, IdIndex ids, string table)
    {
        string name = file.Ids[id];
        string? near = ids.All().FirstOrDefault(other => Bare(other) == Bare(name));
        string hint = near is not null ? $"The nearest is {Phrase.Quote(near)}: spell each id in one way."
            : name == "0" && count == 1 && file.Lines[0] == 1 && file.Edges.Sources[0] == id
                ? "If line 1 is the header that pandas writes, give --graph-header yes. Otherwise add a row for it."
            : "Add a row for it (NA if it has no value), remove its edges, or name the column of ids with --id. "
                + $"The table's ids begin {Phrase.List(ids.All(), 3)}.";
        return file.FaultAtVertex(id,
            $"the id {Phrase.Quote(name)} is not in {table}{(count > 1 ? $", nor are {count - 1:N0} more" : "")}. {hint}");

        static string Bare(string id) => Numerals.IsNumber(id) ? LooseId.Of(id) : Heading.Key(LooseId.Of(id));
    }
}
