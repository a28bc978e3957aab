using DistributedGfl.Blocks;
using DistributedGfl.Graphs;
using DistributedGfl.Recovery;
using DistributedGfl.Threading;

namespace DistributedGfl.Cuts;

/// <summary>A small problem that is put together from pieces of several blocks, and solved exactly from the flows that it is given.</summary>
internal sealed class Subproblem
{
    public List<Vertex> Vertices { get; } = [];

    public List<Link> Links { get; } = [];

    /// <summary>Returns the level of each vertex and the flow of each link.</summary>
    public (double[] Levels, double[] Flows) Solve(Team team, CancellationToken hurry)
    {
        int count = Vertices.Count, linkCount = Links.Count;
        int[] tails = new int[linkCount], all = new int[count];
        for (int i = 0; i < linkCount; i++)
            tails[i] = Links[i].Source;
        int[] order = Groups.Of(tails, count, team).Members;
        var edges = new EdgeList(tails, new int[linkCount], new double[linkCount], linkCount);
        for (int e = 0; e < linkCount; e++)
            (edges.Sources[e], edges.Targets[e], edges.Weights![e], _) = Links[order[e]];
        double[] values = new double[count], masses = new double[count];
        for (int v = 0; v < count; v++)
            (all[v], (values[v], masses[v], _)) = (v, Vertices[v]);

        // What is held comes in along one border edge at each vertex.
        var graph = new FlowGraph(new Block(0, count, null, edges, new Border([], [0], all, null), [], values, masses), 1, 1, team);
        for (int e = 0; e < linkCount; e++)
            graph.Flow[e] = Links[order[e]].Flow;
        for (int v = 0; v < count; v++)
            graph.Flow[linkCount + v] = Vertices[v].HeldInflow;
        Array.Fill(graph.Joined, true);
        var regions = new Regions(graph);
        regions.Find();
        bool[] open = new bool[regions.Count];
        Array.Fill(open, true);
        double[] levels = new double[count], flows = new double[linkCount];
        new RegionQueue(graph, hurry).Solve(regions, open, levels);
        for (int e = 0; e < linkCount; e++)
            flows[order[e]] = graph.Flow[e];
        return (levels, flows);
    }

    /// <summary>A vertex, with the net flow that enters it along edges that are not in the subproblem.</summary>
    internal readonly record struct Vertex(double Value, double Mass, double HeldInflow);

    internal readonly record struct Link(int Source, int Target, double Capacity, double Flow);
}
