using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Memory;
using DistributedGfl.Threading;

namespace DistributedGfl.Blocks;

/// <summary>A graph with a dual point on its edges, which all steps of a solve share. The edges of its border are numbered last.</summary>
internal class FlowGraph(
    int vertexCount, EdgeList edges, Border border, double lambda, int width, Arena arena, Incidence? known = null)
{
    private readonly double[]? _edgeWeights = edges.Weights;

    public int VertexCount { get; } = vertexCount;

    public EdgeList Edges { get; } = edges;

    public int Width { get; } = width;

    public Arena Arena { get; } = arena;

    public Team Team { get; } = arena.Team;

    public Incidence Incidence { get; } = known ?? new(vertexCount, edges, border.Vertices, arena);

    /// <summary>
    /// The dual of each edge, seen as a flow from its source to its target. It is always feasible: no longer than the edge's
    /// capacity. The two blocks of a border edge hold opposite flows.
    /// </summary>
    public double[] Flow { get; } = arena.Zeros<double>(checked((edges.Count + border.Count) * width));

    /// <summary>Whether each edge is thought to join equal values, as one whose flow is below its capacity does at the optimum.</summary>
    public bool[] Joined { get; } = arena.Zeros<bool>(edges.Count + border.Count);

    /// <summary>lambda * w of an edge inside the block.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double InnerCapacity(int e) => _edgeWeights is null ? lambda : double.MinNative(lambda * _edgeWeights[e], double.MaxValue);

    /// <summary>lambda * w of any edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Capacity(int e) =>
        e < Edges.Count ? InnerCapacity(e) : double.MinNative(lambda * (border.Weights?[e - Edges.Count] ?? 1), double.MaxValue);

    /// <summary>The capacity of all edges at v.</summary>
    [MethodImpl(Hot.Loop)]
    public double Pull(int v)
    {
        double sum = 0;
        for (int e = Incidence.FirstOut[v]; e < Incidence.FirstOut[v + 1]; e++)
            sum += InnerCapacity(e);
        foreach (int e in Incidence.Into(v))
            sum += Capacity(e);
        return sum;
    }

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
