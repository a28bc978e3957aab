using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Threading;

namespace DistributedGfl.Structured;

/// <summary>w (x_s - x_t) for each edge of a graph and each of the <paramref name="width"/> values on a vertex.</summary>
internal sealed class GraphDifferences(Graph graph, int width, Team builders)
    : LinearOperator(checked(graph.EdgeCount * width), checked(graph.VertexCount * width))
{
    public Graph Graph => graph;

    public int Width => width;

    public EdgeList Edges { get; } = graph.List;

    public Incidence Incidence { get; } = new(graph.VertexCount, graph.List, [], builders);

    /// <summary>The edges at a vertex.</summary>
    public IEnumerable<int> EdgesAt(int v) => Enumerable.Range(Incidence.FirstOut[v], Incidence.FirstOut[v + 1] - Incidence.FirstOut[v])
        .Concat(new ArraySegment<int>(Incidence.Entering, Incidence.FirstIn[v], Incidence.FirstIn[v + 1] - Incidence.FirstIn[v]));

    internal override void Apply(double[] x, double[] result, Team team) =>
        team.Ranges(Edges.Count, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            for (int e = begin; e < end; e++)
            {
                var (s, t, w) = Edges[e];
                for (int k = 0; k < width; k++)
                    result[(e * width) + k] = w * (x[(s * width) + k] - x[(t * width) + k]);
            }
        });

    internal override void ApplyTransposed(double[] y, double[] result, Team team) =>
        team.Ranges(graph.VertexCount, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (begin, end) =>
        {
            for (int v = begin; v < end; v++)
            {
                var sum = result.AsSpan(v * width, width);
                sum.Clear();
                for (int e = Incidence.FirstOut[v]; e < Incidence.FirstOut[v + 1]; e++)
                    Vectors.Add(sum, Edges[e].Weight, y.AsSpan(e * width));
                foreach (int e in Incidence.Into(v))
                    Vectors.Add(sum, -Edges[e].Weight, y.AsSpan(e * width));
            }
        });

    internal override double[] ColumnSquares()
    {
        double[] squares = new double[ColumnCount];
        for (int v = 0; v < graph.VertexCount; v++)
            squares.AsSpan(v * width, width).Fill(EdgesAt(v).Sum(e => Edges[e].Weight * Edges[e].Weight));
        return squares;
    }
}
