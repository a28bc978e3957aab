namespace DistributedGfl.Structured;

/// <summary>What lambda multiplies in a <see cref="Regression"/>.</summary>
public sealed class Penalty
{
    private Penalty()
    {
    }

    /// <summary>The l1 norm of the coefficients.</summary>
    public static Penalty Lasso { get; } = new();

    internal Graph? Graph { get; private init; }

    internal SparseMatrix? Matrix { get; private init; }

    internal int[]? Groups { get; private init; }

    /// <summary>
    /// The sum of w |b_s - b_t| over the edges of a graph on the coefficients, or the penalty of <see cref="TrendFilter"/>.
    /// </summary>
    /// <param name="graph">A vertex for each column of the design.</param>
    /// <param name="order">0 for the fused lasso, or the order of trend filtering, up to 5.</param>
    public static Penalty Fused(Graph graph, int order = 0)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return Differences.Checked(order) == 0 ? new() { Graph = graph } : new() { Matrix = Differences.Of(graph, order) };
    }

    /// <summary>The l1 norm of R b, or the sum of its Euclidean lengths over groups of rows.</summary>
    /// <param name="matrix">R, made by <see cref="LinearOperator.Sparse"/>, with a column for each column of the design.</param>
    /// <param name="groups">A label for each row of R, equal for the rows of one group; or nothing for the l1 norm.</param>
    /// <exception cref="ArgumentException">R is not sparse, or the labels do not match its rows.</exception>
    public static Penalty FromMatrix(LinearOperator matrix, ReadOnlySpan<int> groups = default)
    {
        if (matrix is not SparseMatrix sparse)
            throw new ArgumentException("A penalty's matrix must be made by LinearOperator.Sparse.", nameof(matrix));
        if (!groups.IsEmpty && groups.Length != matrix.RowCount)
            throw new ArgumentException(
                $"The matrix has {matrix.RowCount} rows, but there are {groups.Length} labels of groups.", nameof(groups));
        return new() { Matrix = sparse, Groups = groups.IsEmpty ? null : groups.ToArray() };
    }
}
