using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A block with a dual point on its edges, which all steps of a solve share.</summary>
internal class FlowGraph(Block block, double lambda, int width, Team team)
{
    private readonly double[]? _edgeWeights = block.Edges.Weights;

    public Block Block { get; } = block;

    public int Width { get; } = width;

    public Team Team { get; } = team;

    public Incidence Incidence { get; } = new(block.VertexCount, block.Edges, block.Border.Vertices, team);

    /// <summary>
    /// The dual of each edge, seen as a flow from its source to its target. It is always feasible: no longer than the edge's
    /// capacity. The two blocks of a border edge hold opposite flows.
    /// </summary>
    public double[] Flow { get; } = new double[checked(block.EdgeCount * width)];

    /// <summary>Whether each edge is thought to join equal values, as one whose flow is below its capacity does at the optimum.</summary>
    public bool[] Joined { get; } = new bool[block.EdgeCount];

    /// <summary>lambda * w of an edge inside the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InnerCapacity(int e) => _edgeWeights is null ? lambda : double.MinNative(lambda * _edgeWeights[e], double.MaxValue);

    /// <summary>lambda * w of any edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Capacity(int e) =>
        e < Block.Edges.Count ? InnerCapacity(e) : double.MinNative(lambda * Block.EdgeWeight(e), double.MaxValue);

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
