using DistributedGfl.Graphs;

namespace DistributedGfl.Cli;

/// <summary>A graph that joins new vertices to those of a fit, which come first in it.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Ids">The ids to write.</param>
/// <param name="Rows">For each row to write, its place in <paramref name="Ids"/> and its vertex.</param>
internal sealed record NewVertices(Graph Graph, IdIndex Ids, (int Id, int Vertex)[] Rows)
{
    /// <summary>A graph with ids, if any. The rows to write are the table's, or without one the ids that the fit lacks.</summary>
    public static NewVertices Named(FitFile fit, GraphSource? source, string name, TableData? table, ReadOptions options)
    {
        var (graph, ids) = source?.Alone(options) ?? (Graph.FromEdges(fit.Ids.Count, [], []), fit.Ids);
        var all = new IdIndex();
        foreach (string id in fit.Ids.All())
            all.Add(id);
        int[]? ofTable = table is null ? null : Include(table.Ids
            ?? throw InputException.In(table.Table.Name, "no column is named id. Name the one with the ids by --id."), all);
        int[] ofGraph = Include(ids, all);
        if (all.Count > fit.Ids.Count && ofGraph.All(v => v >= fit.Ids.Count))
            throw InputException.In(name, $"no id, such as {Phrase.List(ids.All(), 3)}, is in {fit.Name}. "
                + "Give the edges from the new vertices to those of the fit.");
        if (table is null && all.Count == fit.Ids.Count)
            throw InputException.In(name, $"every id is in {fit.Name} already. "
                + "Add the edges of the new vertices, or give rows to predict with --values.");
        var (sources, targets, weights, count) = graph.List;
        var moved = new EdgeList(
            [.. sources.Take(count).Select(v => ofGraph[v])], [.. targets.Take(count).Select(v => ofGraph[v])], weights, count);
        (int, int)[] rows = table is null
            ? [.. Enumerable.Range(fit.Ids.Count, all.Count - fit.Ids.Count).Select(v => (v, v))]
            : RowsOf(table, id => ofTable![id]);
        return new NewVertices(Graph.Adopt(all.Count, moved, DuplicateEdges.Max), table?.Ids ?? all, rows);
    }

    /// <summary>Joins each vertex of a table to the k nearest of the fit, whatever its id.</summary>
    public static NewVertices Nearest(
        FitFile fit, int k, (TableData Rows, PointSet Points) known, (TableData Rows, PointSet Points) asked, ReadOptions options)
    {
        int count = fit.Ids.Count, dimension = known.Points.Dimension;
        int[] places = known.Rows.Ids is { } ids ? IdMatch.Of(fit.Ids, ids).VertexOf
            : known.Points.Count == count ? [.. Enumerable.Range(0, count)]
            : throw InputException.In(known.Points.Name, $"the table has no ids, and not the {count:N0} rows of {fit.Name}. "
                + "Give the table that was fitted.");
        if (Array.IndexOf(places, -1) is >= 0 and var lost)
            throw InputException.In(known.Points.Name, $"no row has the id {Phrase.Quote(fit.Ids[lost])} of {fit.Name}. "
                + "Give the table that was fitted.");
        if (asked.Points.Dimension != dimension || asked.Points.IsDegrees != known.Points.IsDegrees)
            throw InputException.In(asked.Points.Name, $"the coordinates are not of the kind that {known.Points.Name} has. "
                + "Name the columns of both with --coords.");
        double[] fitted = Losses.Rows.Select(known.Points.Coordinates, dimension, places);
        var points = known.Points with { Coordinates = [.. fitted, .. asked.Points.Coordinates] };
        var names = asked.Rows.Ids ?? IdIndex.Range(options.FirstId ?? 0, asked.Rows.RowCount);
        return new NewVertices(points.NearestAmong(count, Math.Min(k, count), options), names, RowsOf(asked.Rows, id => count + id));
    }

    private static (int, int)[] RowsOf(TableData table, Func<int, int> vertexOf) =>
        [.. Enumerable.Range(0, table.RowCount).Select(row => table.VertexOfRow?[row] ?? row).Select(id => (id, vertexOf(id)))];

    /// <summary>The place of each id among all, to which it is added if it is new.</summary>
    private static int[] Include(IdIndex ids, IdIndex all) =>
        [.. IdMatch.Of(ids, all).VertexOf.Select((v, id) => v >= 0 ? v : all.Add(ids[id]))];
}
