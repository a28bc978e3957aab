using DistributedGfl.Cuts;
using DistributedGfl.Storage;
using DistributedGfl.Threading;

namespace DistributedGfl.Coordination;

/// <summary>
/// Levels the pieces of regions that are too large to move. Each piece is contracted to a vertex, and all edges between two pieces
/// to one link; the change in a link's flow is then shared out to its edges in proportion to their room.
/// </summary>
internal static class CrossingBalance
{
    public static Action<int, Stream> Answer(IReadOnlyList<Stream> reports)
    {
        var pieces = new PieceGraph(reports);
        var totals = PieceGraph.TakeJoined<Subproblem.Vertex>(reports);
        double[][] inflows = [.. reports.Select(report => report.TakeArray<double>())];
        double[][] capacities = [.. reports.Select(report => report.TakeArray<double>())];

        // A piece without mass has no data, or is not one that stays. Capacities are capped where their sum would overflow.
        var bundles = pieces.Links
            .Where(link => totals[link.Near.Piece].Mass > 0 && totals[link.Far.Piece].Mass > 0)
            .GroupBy(link => (link.Near.Piece, link.Far.Piece))
            .ToList();
        var contracted = new Subproblem();
        contracted.Vertices.AddRange(totals.Select(total => total.Mass > 0 ? total : new(0, 1, 0)));
        foreach (var bundle in bundles)
        {
            var (source, target) = bundle.Key;
            double flow = bundle.Sum(link => Flow(link.Far));
            contracted.Links.Add(new(source, target, bundle.Sum(link => Capacity(link.Far)), flow));
            contracted.Vertices[source] = contracted.Vertices[source] with { HeldInflow = contracted.Vertices[source].HeldInflow + flow };
            contracted.Vertices[target] = contracted.Vertices[target] with { HeldInflow = contracted.Vertices[target].HeldInflow - flow };
        }

        using var team = new Team(1);
        double[] flows = contracted.Solve(null, team, CancellationToken.None).Flows;
        for (int i = 0; i < flows.Length; i++)
        {
            var before = contracted.Links[i];
            double change = flows[i] - before.Flow;
            double share = change == 0 ? 0 : change / (Math.CopySign(before.Capacity, change) - before.Flow);
            foreach (var (near, far) in bundles[i])
            {
                double full = Math.CopySign(Capacity(far), change);
                double flow = share >= 1 ? full : Math.Clamp(Flow(far) + (share * (full - Flow(far))), -Capacity(far), Capacity(far));
                (inflows[far.Block][far.Edge], inflows[near.Block][near.Edge]) = (flow, -flow);
            }
        }

        return (block, answer) => answer.PutArray<double>(inflows[block]);

        double Flow(PieceGraph.End end) => inflows[end.Block][end.Edge];

        double Capacity(PieceGraph.End end) => Math.Min(capacities[end.Block][end.Edge], 1e290);
    }
}
