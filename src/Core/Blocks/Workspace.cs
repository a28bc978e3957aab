using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A block while it is solved: its data, its threads, its peers, and the dual point that all steps share.</summary>
internal sealed class Workspace
{
    private readonly double[]? _edgeWeights;
    private readonly double _lambda;

    public Workspace(Block block, SolveSettings settings, IBlockLink link, Team team)
    {
        Block = block;
        Settings = settings;
        Team = team;
        Peers = new Peers(link, block.Border);
        Incidence = new Incidence(block.VertexCount, block.Edges, block.Border.Vertices, team);
        Flow = new double[checked(block.EdgeCount * settings.Width)];
        Joined = new bool[block.EdgeCount];
        _edgeWeights = block.Edges.Weights;
        _lambda = settings.Lambda;
    }

    public Block Block { get; }

    public SolveSettings Settings { get; }

    public Team Team { get; }

    public Peers Peers { get; }

    public Incidence Incidence { get; }

    public int Width => Settings.Width;

    /// <summary>
    /// The dual of each edge, seen as a flow from its source to its target. It is always feasible: no longer than the edge's
    /// capacity. The two blocks of a border edge hold opposite flows.
    /// </summary>
    public double[] Flow { get; }

    /// <summary>Whether each edge is thought to join equal values, as one whose flow is below its capacity does at the optimum.</summary>
    public bool[] Joined { get; }

    /// <summary>lambda * w of an edge inside the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InnerCapacity(int e) => _edgeWeights is null ? _lambda : double.MinNative(_lambda * _edgeWeights[e], double.MaxValue);

    /// <summary>lambda * w of any edge.</summary>
    public double Capacity(int e) => double.MinNative(_lambda * Block.EdgeWeight(e), double.MaxValue);

    /// <summary>Coordinate k of the flow that leaves v, less what enters it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Outflow(int v, int k, int width)
    {
        int[] firstOut = Incidence.FirstOut, firstIn = Incidence.FirstIn, entering = Incidence.Entering;
        double[] flow = Flow;
        double sum = 0;
        for (int e = firstOut[v], end = firstOut[v + 1]; e < end; e++)
            sum += flow[(e * width) + k];
        for (int i = firstIn[v], end = firstIn[v + 1]; i < end; i++)
            sum -= flow[(entering[i] * width) + k];
        return sum;
    }
}
