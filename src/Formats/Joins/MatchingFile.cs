namespace DistributedGfl.Formats;

/// <summary>Reads a matching: edges of a problem's graph, no two with a common end.</summary>
internal static class MatchingFile
{
    public static Graph Read(string path, Dataset data, ReadOptions options)
    {
        options = options with { EdgeWeight = "none", GraphHeader = null, Duplicates = DuplicateEdges.Refuse };
        var file = GraphFormats.Read(InputFile.At(path), options) with { Naming = VertexNaming.Ids };
        int[]? vertexOf = Join.Vertices(file, data.Ids, data.Rows.Table.Name, options);
        var matching = file.Build(data.Ids.Count, vertexOf, vertex => data.Ids[vertex], options);
        int[] partner = new int[data.Ids.Count];
        Array.Fill(partner, -1);
        foreach (var (source, target, _) in matching.Edges)
        {
            if ((partner[source] >= 0 ? source : partner[target] >= 0 ? target : -1) is >= 0 and var shared)
                throw InputException.In(path, $"{Phrase.Quote(data.Ids[shared])} is in two pairs. In a matching each vertex has at most one.");
            (partner[source], partner[target]) = (target, source);
        }

        foreach (var (source, target, _) in data.Graph.Edges)
        {
            if (partner[source] == target)
                partner[source] = partner[target] = -1;
        }

        int stray = Array.FindIndex(partner, other => other >= 0);
        return stray < 0 ? matching : throw InputException.In(
            path, $"the pair {Phrase.List([data.Ids[stray], data.Ids[partner[stray]]])} is not an edge of the graph. Remove it.");
    }
}
