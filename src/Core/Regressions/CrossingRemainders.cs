using DistributedGfl.Coordination;
using DistributedGfl.Graphs;
using DistributedGfl.Storage;

namespace DistributedGfl.Regressions;

/// <summary>The coordinator's part of <see cref="FlowRepair"/>: border flows that leave each piece a total that it can absorb.</summary>
internal static class CrossingRemainders
{
    public static Action<int, Stream> Answer(IReadOnlyList<Stream> reports, int width)
    {
        var pieces = new PieceGraph(reports);
        double[] totals = PieceGraph.TakeJoined<double>(reports), gives = PieceGraph.TakeJoined<double>(reports);
        double[][] rooms = [.. reports.Select(report => report.TakeArray<double>())];
        foreach (var region in Enumerable.Range(0, pieces.Region.Length).GroupBy(piece => pieces.Region[piece]))
            TakeShares(region, totals, gives, width);

        PieceGraph.Link[] links = [.. pieces.Links.OrderByDescending(link => rooms[link.Near.Block][link.Near.Edge])];
        var edges = new EdgeList([.. links.Select(link => link.Near.Piece)], [.. links.Select(link => link.Far.Piece)], null, links.Length);
        double[][] inflows = Array.ConvertAll(rooms, border => new double[border.Length * width]);
        TreeFlow.Route(edges, SpanningForest(edges, pieces.Region.Length), totals, width, (e, sign, amount) =>
        {
            var (near, far) = links[e];
            Dense.Add(inflows[far.Block].AsSpan(far.Edge * width, width), sign, amount);
            Dense.Add(inflows[near.Block].AsSpan(near.Edge * width, width), -sign, amount);
        });
        return (block, answer) => answer.PutArray<double>(inflows[block]);
    }

    /// <summary>Takes from each piece's total its share of their sum, which is in proportion to its give.</summary>
    private static void TakeShares(IEnumerable<int> region, double[] totals, double[] gives, int width)
    {
        double[] step = new double[width], share = new double[width], give = new double[width * width];
        foreach (int piece in region)
        {
            Dense.Add(step, 1, totals.AsSpan(piece * width));
            Dense.Add(give, 1, gives.AsSpan(piece * give.Length));
        }

        var system = new PivotedCholesky(width);
        system.Factorise(give);
        system.Solve(step);
        foreach (int piece in region)
        {
            Dense.Multiply(gives.AsSpan(piece * give.Length), step, share);
            Dense.Add(totals.AsSpan(piece * width, width), -1, share);
        }
    }

    /// <summary>Kruskal's algorithm, on edges in order of preference.</summary>
    private static bool[] SpanningForest(EdgeList edges, int count)
    {
        var sets = new DisjointSets(new int[count]);
        bool[] taken = new bool[edges.Count];
        for (int e = 0; e < taken.Length; e++)
        {
            taken[e] = !sets.AreJoined(edges.Sources[e], edges.Targets[e]);
            sets.Join(edges.Sources[e], edges.Targets[e]);
        }

        return taken;
    }
}
