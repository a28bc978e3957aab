namespace DistributedGfl.Formats;

/// <summary>Reads the edge lists of NetworkX, whose lines end in a Python dictionary: "1 2 {'weight': 0.5}".</summary>
internal static class NetworkXReader
{
    public static bool Recognises(TextFile file) =>
        Array.Find(file.Opening, line => line is not ("" or ['#', ..])) is { } first && DictionaryAt(first.TrimEnd()) > 0;

    public static GraphFile Read(TextFile file)
    {
        string? asked = file.Options.EdgeWeight;
        string key = $"'{asked ?? "weight"}':";
        var (ids, edges) = (new IdIndex(), new EdgeBuffer(file.Name, file.Options));
        bool weighted = false, described = false;
        using var rows = new WordRows(file, wholeLines: true);
        while (rows.NextFilled("#"))
        {
            var line = rows[0];
            int at = DictionaryAt(line);
            if (at < 0 || line[..at].Count(line[at - 1]) != 2)
            {
                throw rows.Fault($"{rows.Quoted()} is not two ids and a dictionary. "
                    + "If ids hold the separator, write the list with another delimiter, such as a tab.");
            }

            int middle = line.IndexOf(line[at - 1]), named = line[at..].IndexOf(key);
            int source = ids.Add(IdIndex.Checked(line[..middle].Trim(), file.Name, rows.Line));
            int target = ids.Add(IdIndex.Checked(line[(middle + 1)..(at - 1)].Trim(), file.Name, rows.Line));
            edges.Add(source, target, named < 0 ? 1 : Weight(line[(at + named + key.Length)..], rows), rows.Line);
            (weighted, described) = (weighted || named >= 0, described || line[at..] is not "{}");
        }

        if (!weighted && asked is not (null or "none"))
            throw InputException.In(file.Name, $"no edge has the attribute {Phrase.Quote(asked)}. Name one that the lines hold.");
        if (!weighted && described && asked is null)
            file.Options.Note($"{file.Name}: all edges have the weight 1. To use one of their attributes, give --edge-weight.");
        return edges.ToFile(ids);
    }

    /// <summary>Where the dictionary begins, or -1.</summary>
    private static int DictionaryAt(ReadOnlySpan<char> line) =>
        line.IndexOf('{') is > 3 and var at && line[at - 1] is ' ' or '\t' or ',' or ';' or '|'
            && line[at..] is "{}" or ['{', '\'', .., '}'] ? at : -1;

    /// <summary>The number that the text begins with. NumPy writes it as np.float64(0.5).</summary>
    private static double Weight(ReadOnlySpan<char> text, WordRows rows)
    {
        text = text[..text.IndexOfAny(',', '}')];
        text = text[(text.IndexOf('(') + 1)..].Trim(" ')");
        return Numerals.TryParsePlain(text, out double weight)
            ? weight
            : throw rows.Fault($"the edge's weight is {Phrase.Quote(text)}. Make it a finite number, or give --edge-weight none.");
    }
}
