namespace DistributedGfl;

/// <summary>
/// A graph-fused lasso: minimise the sum over vertices of a/2 ||x - y||^2, plus lambda times the sum over edges of
/// w ||x_s - x_t||.
/// </summary>
public sealed class Problem
{
    /// <summary>Checks and copies the data of a problem.</summary>
    /// <param name="graph">Which vertices are neighbours, and the weight w of each edge.</param>
    /// <param name="values">The observations y, vertex by vertex: the same number of them for each vertex.</param>
    /// <param name="lambda">The strength of the penalty: 0 returns the data, and more fuses more.</param>
    /// <param name="vertexWeights">The weight a of each vertex, or nothing for weights of 1.</param>
    /// <exception cref="ArgumentException">A length does not fit the graph, or a number is out of range.</exception>
    public Problem(Graph graph, ReadOnlySpan<double> values, double lambda, ReadOnlySpan<double> vertexWeights = default)
        : this(values.ToArray(), vertexWeights.IsEmpty ? null : vertexWeights.ToArray(), graph, lambda)
    {
    }

    private Problem(double[] values, double[]? vertexWeights, Graph graph, double lambda)
    {
        ArgumentNullException.ThrowIfNull(graph);
        if (!(lambda >= 0 && double.IsFinite(lambda)))
            throw new ArgumentOutOfRangeException(nameof(lambda), lambda, "lambda must be finite and not negative.");
        if (values.Length == 0 || values.Length % graph.VertexCount != 0)
            throw new ArgumentException($"{values.Length} values cannot be shared evenly by {graph.VertexCount} vertices.", nameof(values));
        if (vertexWeights is not null && vertexWeights.Length != graph.VertexCount)
            throw new ArgumentException($"There are {graph.VertexCount} vertices but {vertexWeights.Length} weights.", nameof(vertexWeights));
        DataLimits.Check(values, vertexWeights, values.Length / graph.VertexCount);
        Graph = graph;
        Lambda = lambda;
        Width = values.Length / graph.VertexCount;
        Observations = values;
        VertexWeights = vertexWeights;
    }

    /// <summary>The graph.</summary>
    public Graph Graph { get; }

    /// <summary>The strength of the penalty.</summary>
    public double Lambda { get; }

    /// <summary>The number of values on each vertex.</summary>
    public int Width { get; }

    internal double[] Observations { get; }

    internal double[]? VertexWeights { get; }

    /// <summary>As the constructor, but the problem takes the arrays over.</summary>
    internal static Problem Adopt(Graph graph, double[] values, double lambda, double[]? vertexWeights = null) =>
        new(values, vertexWeights, graph, lambda);
}
