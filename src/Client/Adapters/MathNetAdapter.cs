using MathNet.Numerics.LinearAlgebra;

namespace DistributedGfl.Client;

/// <summary>Takes graphs and data from Math.NET, and gives fits back to it.</summary>
public static class MathNetAdapter
{
    /// <summary>
    /// The graph whose edge weights are the non-zero entries of a square matrix, dense or sparse. The diagonal is ignored.
    /// </summary>
    /// <param name="adjacency">A symmetric matrix, or one triangle of it.</param>
    /// <param name="duplicates">What to do with a pair whose two entries differ.</param>
    /// <exception cref="ArgumentException">The matrix is not square, or a weight is negative, not finite or in conflict.</exception>
    public static Graph ToGraph(this Matrix<double> adjacency, DuplicateEdges duplicates = DuplicateEdges.Refuse)
    {
        ArgumentNullException.ThrowIfNull(adjacency);
        if (adjacency.RowCount != adjacency.ColumnCount)
            throw new ArgumentException(
                $"An adjacency matrix is square, not {adjacency.RowCount} x {adjacency.ColumnCount}.", nameof(adjacency));
        (int Row, int Column, double Weight)[] entries =
            [.. adjacency.EnumerateIndexed(Zeros.AllowSkip).Where(entry => entry.Item3 != 0 && entry.Item1 != entry.Item2)];
        return Graph.FromEdges(
            adjacency.RowCount,
            Array.ConvertAll(entries, entry => entry.Row),
            Array.ConvertAll(entries, entry => entry.Column),
            Array.ConvertAll(entries, entry => entry.Weight),
            duplicates);
    }

    /// <summary>The problem with one observation on each vertex.</summary>
    /// <exception cref="ArgumentException">A length does not fit the graph, or a number is out of range.</exception>
    public static Problem ToProblem(this Vector<double> values, Graph graph, double lambda)
    {
        ArgumentNullException.ThrowIfNull(values);
        return values.ToColumnMatrix().ToProblem(graph, lambda);
    }

    /// <summary>The problem with a row of observations on each vertex.</summary>
    /// <param name="values">A row for each vertex.</param>
    /// <param name="graph">Which vertices are neighbours.</param>
    /// <param name="lambda">The strength of the penalty.</param>
    /// <param name="vertexWeights">The weight of each vertex; by default 1.</param>
    /// <exception cref="ArgumentException">A length does not fit the graph, or a number is out of range.</exception>
    public static Problem ToProblem(this Matrix<double> values, Graph graph, double lambda, Vector<double>? vertexWeights = null)
    {
        ArgumentNullException.ThrowIfNull(values);
        ArgumentNullException.ThrowIfNull(graph);
        if (values.RowCount != graph.VertexCount)
            throw new ArgumentException($"There are {graph.VertexCount} vertices but {values.RowCount} rows of values.", nameof(values));
        return Problem.Adopt(graph, values.ToRowMajorArray(), lambda, vertexWeights?.ToArray());
    }

    /// <summary>The fit of a problem with one value on each vertex.</summary>
    /// <exception cref="ArgumentException">The fit has several values on each vertex.</exception>
    public static Vector<double> ToVector(this Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return solution.Width == 1
            ? Vector<double>.Build.Dense(solution.Values.ToArray())
            : throw new ArgumentException($"The fit has {solution.Width} values on each vertex: use ToMatrix.", nameof(solution));
    }

    /// <summary>The fit, with a row for each vertex.</summary>
    public static Matrix<double> ToMatrix(this Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        return Matrix<double>.Build.DenseOfRowMajor(solution.Regions.Length, solution.Width, solution.Values.ToArray());
    }
}
