namespace DistributedGfl.Formats;

/// <summary>Which of a table's ids each of a graph's ids stands for.</summary>
/// <param name="VertexOf">For each of the graph's ids, its place among the table's, or -1.</param>
/// <param name="Matched">How many have a place.</param>
/// <param name="Loose">How many of those are spelled differently, as when a spreadsheet has dropped leading zeros.</param>
/// <param name="LooseExample">The first of the graph's ids that is.</param>
internal sealed record IdMatch(int[] VertexOf, int Matched, int Loose, int LooseExample)
{
    public static IdMatch Of(IdIndex graph, IdIndex table)
    {
        int[] vertexOf = new int[graph.Count];
        int matched = 0, loose = 0, example = -1;
        for (int id = 0; id < vertexOf.Length; id++)
            matched += (vertexOf[id] = table.Find(graph, id)) >= 0 ? 1 : 0;
        if (matched == graph.Count || matched == table.Count)
            return new IdMatch(vertexOf, matched, 0, -1);

        // A loose match counts only if it is the one reading: no other id on either side has the same loose form.
        Dictionary<string, int> rows = ByLooseForm(table), ends = ByLooseForm(graph);
        foreach (var (form, id) in ends)
        {
            if (id < 0 || vertexOf[id] >= 0 || rows.GetValueOrDefault(form, -1) is not (>= 0 and var row))
                continue;
            vertexOf[id] = row;
            example = loose++ == 0 ? id : example;
        }

        return new IdMatch(vertexOf, matched + loose, loose, example);
    }

    /// <summary>
    /// Also matches the second spelling of an id, as when one column of an edge list has 4 and the other 4.0. Several ids
    /// may then share a place. Digits alone are never a second spelling, since 04 and 4 may be two codes.
    /// </summary>
    public IdMatch WithRespellings(IdIndex graph, IdIndex table)
    {
        var (rows, match) = (ByLooseForm(table), this with { VertexOf = [.. VertexOf] });
        for (int id = 0; id < VertexOf.Length; id++)
        {
            if (VertexOf[id] >= 0 || graph.TextAt(id) is not { } text
                || rows.GetValueOrDefault(LooseId.Of(text), -1) is not (>= 0 and var row))
                continue;
            match.VertexOf[id] = row;
            match = match with { Matched = match.Matched + 1, Loose = match.Loose + 1, LooseExample = id };
        }

        return match;
    }

    private static Dictionary<string, int> ByLooseForm(IdIndex ids)
    {
        var places = new Dictionary<string, int>(ids.Count);
        for (int id = 0; id < ids.Count; id++)
        {
            string form = LooseId.Of(ids[id]);
            places[form] = places.ContainsKey(form) ? -1 : id;
        }

        return places;
    }
}
