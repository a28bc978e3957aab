using System.Diagnostics.CodeAnalysis;
using DistributedGfl.Losses;

namespace DistributedGfl;

/// <summary>
/// A graph-fused lasso: minimise the sum over vertices of a loss, by default a/2 ||x - y||^2, plus lambda times the sum over edges
/// of w ||x_s - x_t||.
/// </summary>
[SuppressMessage("ApiDesign", "RS0026", Justification = "No argument converts to both a span and Observations.")]
public sealed class Problem
{
    /// <summary>Checks and copies the data of a problem with the squared loss.</summary>
    /// <param name="graph">Which vertices are neighbours, and the weight w of each edge.</param>
    /// <param name="values">The observations y, vertex by vertex: the same number of them for each vertex. NaN is missing.</param>
    /// <param name="lambda">The strength of the penalty: 0 returns the data, and more fuses more.</param>
    /// <param name="vertexWeights">The weight a of each vertex, or nothing for weights of 1.</param>
    /// <exception cref="ArgumentException">A length does not fit the graph, or a number is out of range.</exception>
    public Problem(Graph graph, ReadOnlySpan<double> values, double lambda, ReadOnlySpan<double> vertexWeights = default)
        : this(graph, RowPerVertex(graph, values.ToArray(), vertexWeights.IsEmpty ? null : vertexWeights.ToArray()), lambda)
    {
    }

    /// <summary>Checks a problem with any model.</summary>
    /// <param name="graph">Which vertices are neighbours, and the weight w of each edge.</param>
    /// <param name="observations">The data.</param>
    /// <param name="lambda">The strength of the penalty: 0 fits each vertex alone, and more fuses more.</param>
    /// <param name="model">The loss and the penalties; by default the squared loss and the l2 norm.</param>
    /// <exception cref="ArgumentException">A row names no vertex, or holds a number that the loss cannot take.</exception>
    public Problem(Graph graph, Observations observations, double lambda, Model? model = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        ArgumentNullException.ThrowIfNull(observations);
        (Graph, Lambda, Model) = (graph, CheckedLambda(lambda), model ?? new Model());
        Model.Validate();
        Width = Model.Loss.WidthFor(observations.Columns);
        if (Width < 1 || (long)Width * Math.Max(graph.VertexCount, graph.EdgeCount) > Array.MaxLength)
        {
            throw new ArgumentException(
                $"{Width} values on each of {graph.VertexCount} vertices and {graph.EdgeCount} edges are out of range.");
        }
        var listed = new Rows(null, observations.Columns, observations.Cells, observations.Weights);
        var census = DataLimits.Check(listed, Model.Loss);
        census.RequireUsable();
        HasMissingCells = census.Missing > 0;
        Rows = listed.ByVertex(observations.Vertices, graph.VertexCount);
    }

    private Problem(Problem other, double lambda, Model model, Graph? graph = null)
    {
        (Graph, Width, Rows, HasMissingCells, Lambda, Model) =
            (graph ?? other.Graph, other.Width, other.Rows, other.HasMissingCells, CheckedLambda(lambda), model);
        model.Validate();
    }

    /// <summary>The graph.</summary>
    public Graph Graph { get; }

    /// <summary>The strength of the penalty.</summary>
    public double Lambda { get; }

    /// <summary>The loss and the penalties.</summary>
    public Model Model { get; }

    /// <summary>The number of values on each vertex.</summary>
    public int Width { get; }

    internal Rows Rows { get; }

    internal bool HasMissingCells { get; }

    /// <summary>The cells of the rows. For a problem made from values, those values.</summary>
    internal double[] Observations => Rows.Cells;

    /// <summary>The weights of the rows. For a problem made from values, those of the vertices.</summary>
    internal double[]? VertexWeights => Rows.Weights;

    /// <summary>The same problem with another lambda. The two share their data.</summary>
    public Problem WithLambda(double lambda) => new(this, lambda, Model);

    /// <summary>The same problem with another sparsity. The two share their data.</summary>
    public Problem WithSparsity(double sparsity) => new(this, Lambda, Model with { Sparsity = sparsity });

    /// <summary>The same problem on another graph with as many vertices.</summary>
    internal Problem WithGraph(Graph graph) => new(this, Lambda, Model, graph);

    /// <summary>As the constructor, but the problem takes the arrays over.</summary>
    internal static Problem Adopt(Graph graph, double[] values, double lambda, double[]? vertexWeights = null) =>
        new(graph, RowPerVertex(graph, values, vertexWeights), lambda);

    private static double CheckedLambda(double lambda) => lambda >= 0 && double.IsFinite(lambda)
        ? lambda
        : throw new ArgumentOutOfRangeException(nameof(lambda), lambda, "lambda must be finite and not negative.");

    private static Observations RowPerVertex(Graph graph, double[] values, double[]? vertexWeights)
    {
        ArgumentNullException.ThrowIfNull(graph);
        if (values.Length == 0 || values.Length % graph.VertexCount != 0)
            throw new ArgumentException($"{values.Length} values cannot be shared evenly by {graph.VertexCount} vertices.", nameof(values));
        if (vertexWeights is not null && vertexWeights.Length != graph.VertexCount)
        {
            throw new ArgumentException(
                $"There are {graph.VertexCount} vertices but {vertexWeights.Length} weights.", nameof(vertexWeights));
        }
        return new Observations(values.Length / graph.VertexCount, values, null, vertexWeights);
    }
}
