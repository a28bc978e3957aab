namespace DistributedGfl.Formats;

/// <summary>Chooses the attribute of a map or a GraphML file that holds the ids which a table uses.</summary>
internal static class AttributeJoin
{
    /// <summary>
    /// The attribute that names the vertices when there is no table to match: --map-id, or a complete one with a usual name; else -1.
    /// </summary>
    public static int OwnKey(GraphFile file, ReadOptions options)
    {
        var attributes = file.Attributes!;
        if (options.MapId is { } asked)
            return attributes.Require(asked);
        int[] named = [.. ((string[])["id", "feature_id", "geoid", "fips"]).Select(attributes.Find).Where(column => column >= 0)];
        var ids = IdColumn.Read(attributes, [.. named], out int count);
        return Array.FindIndex(ids, column => column?.Count == count) is >= 0 and var first ? named[first] : -1;
    }

    /// <summary>The graph with the cells of an attribute for its ids. Features that share an id become one vertex.</summary>
    public static GraphFile Rekey(GraphFile file, int column, ReadOptions options)
    {
        var (ids, vertexOf) = ReadKey(file.Attributes!, column);
        if (ids.Count < vertexOf.Length)
            options.Note($"{file.Name}: merged {Phrase.Count(vertexOf.Length - ids.Count, "feature")} with an earlier one that "
                + $"has the same {Phrase.Quote(file.Attributes!.Columns[column])}.");
        file.MoveEnds(vertexOf);
        return file with { Ids = ids, VertexOfFeature = vertexOf, Naming = file.Map is null ? VertexNaming.Ids : VertexNaming.Areas };
    }

    /// <summary>Finds the attribute and the column of the table that have the most ids in common.</summary>
    /// <param name="file">The graph.</param>
    /// <param name="table">The table.</param>
    /// <param name="given">The table's column of ids if the user named it, or else -1.</param>
    /// <param name="free">The table's columns that no option names.</param>
    public static (GraphFile File, int IdColumn) Choose(GraphFile file, Table table, int given, List<int> free)
    {
        var (attributes, options) = (file.Attributes!, table.Options);
        int named = given >= 0 ? given : table.Header is not null && table.Find("id") is var id && free.Contains(id) ? id : -1;
        var columns = named >= 0 ? [named] : free.FindAll(column => IdColumn.MayHoldIds(table, column));
        var keys = options.MapId is { } asked ? [attributes.Require(asked)]
            : Enumerable.Range(0, attributes.Columns.Length).Where(key => IdColumn.MayHoldIds(attributes, key)).ToList();
        var pairs = Pairs(file, table, keys, columns);
        if (pairs.Count == 0)
            return Unmatched(file, table, named, keys, columns);

        // Two columns that both just count their rows match perfectly, and prove little.
        int most = pairs.Max(pair => pair.Matched);
        pairs.RemoveAll(pair => 2 * pair.Matched <= most);
        pairs = Prefer(Prefer(pairs, pair => !pair.Counts), pair => pair.SameName);
        most = pairs.Max(pair => pair.Matched);
        pairs.RemoveAll(pair => pair.Matched < most);
        var best = Prefer(Prefer(pairs, pair => table.IsText(pair.Column)), pair =>
            IdColumn.IsNamedLikeAnId(table.Columns[pair.Column]))[0];
        if (pairs.Find(pair => !pair.RowOfFeature.AsSpan().SequenceEqual(best.RowOfFeature)) is { } rival)
            throw InputException.In(table.Name, $"the table joins {file.Name} in two ways: "
                + $"by {Describe(best)}, and by {Describe(rival)}. Choose with --id and --map-id.");
        if (best.OffByOne)
            throw InputException.In(table.Name, $"in the join by {Describe(best)}, one side counts from 0 and the other from 1. "
                + "Make the ids agree, or choose others with --id and --map-id.");
        if (named < 0 || attributes.Columns[best.Key] != "id")
            options.Note($"{table.Name} is joined to {file.Name} by {Describe(best)}. --id and --map-id choose others.");
        return (Rekey(file, best.Key, options), best.Column);

        string Describe(Pair pair) =>
            $"{Phrase.Quote(table.Columns[pair.Column])} = {Phrase.Quote(attributes.Columns[pair.Key])}";
    }

    private static List<Pair> Prefer(List<Pair> pairs, Predicate<Pair> better) => pairs.Exists(better)
        ? pairs.FindAll(better)
        : pairs;

    private static List<Pair> Pairs(GraphFile file, Table table, List<int> keys, List<int> columns)
    {
        var pairs = new List<Pair>();
        var cells = IdColumn.Read(table, columns, out int rowCount);
        foreach (int key in keys)
        {
            var (ids, vertexOf) = ReadKey(file.Attributes!, key);
            if (table.Options.MapId is null && ids.Count < 0.9 * vertexOf.Length)
                continue;
            HashSet<string>? loose = null;
            for (int c = 0; c < columns.Count; c++)
            {
                if (cells[c] is not { } other || (columns.Count > 1 && !other.All().Take(1000).Any(cell =>
                    (loose ??= [.. ids.All().Select(LooseId.Of)]).Contains(LooseId.Of(cell)))))
                    continue;
                var match = IdMatch.Of(ids, other);
                bool believable = table.IsText(columns[c]) || other.Count >= 0.9 * Math.Min(rowCount, ids.Count)
                    || columns.Count == 1;
                if (!believable || 2 * match.Matched <= Math.Min(ids.Count, other.Count))
                    continue;
                pairs.Add(new Pair(key, columns[c], match.Matched, Array.ConvertAll(vertexOf, vertex => match.VertexOf[vertex]))
                {
                    SameName = Heading.Key(file.Attributes!.Columns[key]) == Heading.Key(table.Columns[columns[c]]),
                    Counts = ids.RangeStart is 0 or 1 && other.RangeStart is 0 or 1,
                    OffByOne = ids.Count == other.Count && ids.RangeStart + other.RangeStart == 1,
                });
            }
        }

        return pairs;
    }

    /// <summary>
    /// With no ids in common, only the order of the rows is left, and only if one side has no ids to contradict it.
    /// </summary>
    private static (GraphFile, int) Unmatched(GraphFile file, Table table, int named, List<int> keys, List<int> columns)
    {
        if (file.Map is null)
            return (file, named);
        if (named < 0 && !columns.Exists(table.IsText))
        {
            table.Options.Note(
                $"{table.Name} has no ids that {file.Name} knows, so its rows are taken in the order of the features.");
            return (file, -1);
        }

        int column = named >= 0 ? named : columns.Find(table.IsText);
        if (table.Options.MapId is null && !table.IsText(column)
            && IdColumn.Read(table, [column], out _)[0] is { RangeStart: 0 or 1 } counted && counted.Count == file.Ids.Count)
        {
            table.Options.Note(
                $"{table.Name} only counts its rows, so they are taken in the order of the features of {file.Name}.");
            return (file, column);
        }

        var attributes = file.Attributes!;
        string offered = string.Join(", ",
            keys.Take(8).Select(key => $"{Phrase.Quote(attributes.Columns[key])} ({Phrase.Quote(attributes.Sample[0][key])})"));
        throw InputException.In(table.Name, $"most ids in column {Phrase.Quote(table.Columns[column])}, "
            + $"such as {Phrase.Quote(table.Sample[0][column])}, match no attribute of "
            + $"{file.Name}{(offered == "" ? "" : ", which has " + offered)}. Name the two that match with --id and --map-id.");
    }

    private static (IdIndex Ids, int[] VertexOf) ReadKey(Table attributes, int column)
    {
        var ids = new IdIndex();
        var vertexOf = new List<int>();
        using var rows = attributes.Open();
        while (rows.Next())
            vertexOf.Add(ids.Add(rows[column].Length is 0 or > Limits.IdLength ? $"feature {rows.Line}" : rows[column]));
        return (ids, [.. vertexOf]);
    }

    private sealed record Pair(int Key, int Column, int Matched, int[] RowOfFeature)
    {
        public bool SameName { get; init; }

        public bool Counts { get; init; }

        public bool OffByOne { get; init; }
    }
}
