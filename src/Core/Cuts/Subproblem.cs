using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Losses;
using DistributedGfl.Memory;
using DistributedGfl.Recovery;
using DistributedGfl.Threading;

namespace DistributedGfl.Cuts;

/// <summary>
/// A small problem that is put together from pieces of several blocks, and solved exactly from the flows that it is given.
/// </summary>
internal sealed class Subproblem
{
    public List<Vertex> Vertices { get; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>The knots of the vertices' losses, end to end.</summary>
    public List<Terms.Knot> Knots { get; } = [];

    /// <summary>
    /// Returns the level of each vertex and the flow of each link. The loss is of the kind of <paramref name="like"/>, or else squared.
    /// </summary>
    public (double[] Levels, double[] Flows) Solve(ScalarLoss? like, Team team, CancellationToken hurry)
    {
        int count = Vertices.Count, linkCount = Links.Count;
        int[] tails = new int[linkCount], all = new int[count];
        for (int i = 0; i < linkCount; i++)
            tails[i] = Links[i].Source;
        int[] order = Groups.Of(tails, count, team).Members;
        var edges = new EdgeList(tails, new int[linkCount], new double[linkCount], linkCount);
        for (int e = 0; e < linkCount; e++)
            (edges.Sources[e], edges.Targets[e], edges.Weights![e], _) = Links[order[e]];
        double[] values = new double[count], masses = new double[count], levels = new double[count];
        int[] firstKnot = new int[count + 1];
        for (int v = 0; v < count; v++)
        {
            var vertex = Vertices[v];
            (all[v], values[v], masses[v], levels[v], firstKnot[v + 1]) =
                (v, vertex.Value, vertex.Mass, vertex.Hint, firstKnot[v] + (int)vertex.KnotCount);
        }

        var terms = like?.Terms is null ? null : new Terms(masses, values, firstKnot, [.. Knots]);
        var loss = new ScalarLoss(values, masses, terms, like?.Low ?? 0, like?.High ?? 0);

        // What is held comes in along one border edge at each vertex.
        var graph = new FlowGraph(count, edges, new Border([], [0], all, null), 1, 1, new Arena(team));
        for (int e = 0; e < linkCount; e++)
            graph.Flow[e] = Links[order[e]].Flow;
        for (int v = 0; v < count; v++)
            graph.Flow[linkCount + v] = Vertices[v].HeldInflow;
        Array.Fill(graph.Joined, true);
        var regions = new Regions(graph);
        regions.Find();
        double[] flows = new double[linkCount];
        new RegionQueue(graph, loss, hurry).Solve(regions, RegionQueue.AllOpen(regions.Count), levels);
        for (int e = 0; e < linkCount; e++)
            flows[order[e]] = graph.Flow[e];
        return (levels, flows);
    }

    /// <summary>A vertex, with the net flow that enters it along edges that are not in the subproblem.</summary>
    internal readonly record struct Vertex(double Value, double Mass, double HeldInflow, double Hint = 0, long KnotCount = 0);

    internal readonly record struct Link(int Source, int Target, double Capacity, double Flow);
}
