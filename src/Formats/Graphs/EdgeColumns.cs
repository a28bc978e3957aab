namespace DistributedGfl.Formats;

/// <summary>Which columns of an edge list hold the two ends, and which the weight (or -1).</summary>
internal sealed record EdgeColumns(int Source, int Target, int Weight)
{
    public static readonly string[] WeightNames = ["weight", "weights", "w", "wt", "edgeweight", "value", "strength"];

    private static readonly string[][] EndNames =
    [
        ["source", "target"], ["from", "to"], ["src", "dst"], ["src", "dest"], ["source", "destination"],
        ["origin", "destination"], ["origin", "dest"], ["start", "end"], ["head", "tail"], ["focal", "neighbor"],
        ["focal", "neighbour"], ["id", "neighbor"], ["id", "neighbour"], ["fromnodeid", "tonodeid"], ["fromnode", "tonode"],
        ["fromid", "toid"], ["sourceid", "targetid"], ["node1", "node2"], ["nodea", "nodeb"], ["id1", "id2"],
        ["vertex1", "vertex2"], ["row", "col"], ["row", "column"],
    ];

    /// <summary>Names that are also likely ids, so that they do not prove a header.</summary>
    private static readonly string[][] ShortEndNames = [["u", "v"], ["i", "j"], ["s", "t"], ["v1", "v2"]];

    /// <summary>Whether the names of the ends were given or are usual ones, so that nothing was guessed.</summary>
    public bool AreKnown { get; private init; }

    /// <summary>Whether a row holds a usual pair of names, which only a header would.</summary>
    public static bool AreNamedIn(string[]? cells) => cells is not null && Named(cells, EndNames) is not null;

    public static EdgeColumns Of(Table table)
    {
        string? asked = table.Options.EdgeWeight;
        int[]? known = table.Options.EdgeEnds is { } given ? Array.ConvertAll(given, table.Require)
            : table.Header is { } header ? Named(header, EndNames) ?? Named(header, ShortEndNames) : null;
        var free = Enumerable.Range(0, table.Columns.Length).Where(column => !table.IsRowNames(column)).ToList();
        int weight = asked is null ? NamedWeight(table, known) : asked == "none" ? -1 : table.Require(asked);
        free.Remove(weight);
        if (known is null && free.Count < 2)
        {
            throw InputException.At(table.Name, Math.Min(table.FirstLine, Math.Max(1, table.HeaderLine + 1)), weight >= 0
                ? $"an edge needs two ids, but the columns are {Phrase.List(table.Columns)}. "
                    + "If this is the table of values, give it as --values, and the edges as --graph."
                : $"an edge needs two ids, but {Phrase.Quote(table.Sample.FirstOrDefault()?[0] ?? table.Columns[0])} is not a "
                    + "pair. Separate the ids by a comma, a tab or spaces.");
        }

        int[] ends = known ?? (table.Header is null || free.Count == 2 ? [free[0], free[1]] : Guess(table, free));

        // Without a header, only a column after the ends can be the weight.
        free.RemoveAll(column => ends.Contains(column) || (table.Header is null && column < ends[0]));
        if (free.RemoveAll(table.IsText) > 0 && table.Header is null && known is null)
            table.Options.Note($"{table.Name}: text after the two ends, such as {Phrase.Quote(table.Sample[0].Cells[^1])}, is left out.");
        if (asked is null && weight < 0 && free.Count > 0)
            weight = UnnamedWeight(table, free);
        else if (asked is null && weight >= 0 && !Heading.Key(table.Columns[weight]).Contains("weight"))
            NoteWeight(table, Phrase.Quote(table.Columns[weight]));
        return new EdgeColumns(ends[0], ends[1], weight) { AreKnown = known is not null };
    }

    private static int[]? Named(string[] header, string[][] pairs)
    {
        string[] keys = Array.ConvertAll(header, Heading.Key);
        return Array.Find(pairs, pair => keys.Contains(pair[0]) && keys.Contains(pair[1])) is { } found
            ? [Array.IndexOf(keys, found[0]), Array.IndexOf(keys, found[1])]
            : null;
    }

    /// <summary>"v,w" names two ends.</summary>
    private static int NamedWeight(Table table, int[]? ends) => table.Header is null or [_, "w"] ? -1
        : WeightNames.Select(table.Find).FirstOrDefault(column => column >= 0 && ends?.Contains(column) != true, -1);

    /// <summary>The first two columns, unless the first numbers the edges, or the two are a name and a code.</summary>
    private static int[] Guess(Table table, List<int> free)
    {
        int first = Heading.Key(table.Columns[free[0]]) is "objectid" or "oid" or "fid" or "gid" or "edge" or "edgeid"
            || (table.Counts(free[0]) && AreAlike(table.Columns[free[1]], table.Columns[free[2]])) ? 1 : 0;
        int[] ends = [free[first], free[first + 1]];
        if (table.IsText(ends[0]) != table.IsText(ends[1]))
        {
            int codes = table.IsText(ends[0]) ? ends[1] : ends[0];
            var seen = table.Sample.Select(row => row[codes]).ToHashSet();
            int other = free.FindIndex(first + 2, column =>
                IdColumn.MayHoldIds(table, column) && table.Sample.Exists(row => seen.Contains(row[column])));
            ends = other < 0 ? ends : [codes, free[other]];
        }

        table.Options.Note($"{table.Name}: the ends of each edge are read from "
            + $"{Phrase.List(ends.Select(column => table.Columns[column]))}. --edge-columns chooses others.");
        return ends;
    }

    /// <summary>Whether two names begin or end alike, as county1 and county2, or start_node and end_node.</summary>
    private static bool AreAlike(string one, string other) =>
        Math.Min(one.Length, other.Length) > 3 && (one[..3] == other[..3] || one[^3..] == other[^3..]);

    private static int UnnamedWeight(Table table, List<int> free)
    {
        if (table.Header is null && free.Count > 1)
        {
            throw InputException.At(table.Name, table.FirstLine,
                $"an edge has {table.Columns.Length} cells, and no header says which is the weight. "
                    + "Give --edge-weight with the column's number, or none; and --edge-columns if the ends are not the first two.");
        }

        // These are the names that R and pandas make up.
        if (table.Header is null || table.Header[free[0]] is "V3" or "2" or "x" or "Freq")
        {
            NoteWeight(table, $"{free[0] + 1}");
            return free[0];
        }

        table.Options.Note($"{table.Name}: all edges have the weight 1. "
            + $"To use {Phrase.List(free.Select(column => table.Columns[column]))}, give --edge-weight.");
        return -1;
    }

    private static void NoteWeight(Table table, string column) => table.Options.Note(
        $"{table.Name}: column {column} is read as the edges' weights. If it is something else, give --edge-weight none.");
}
