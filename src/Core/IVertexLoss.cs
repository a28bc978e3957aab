namespace DistributedGfl;

/// <summary>
/// A convex loss f(x) of your own, for <see cref="Loss.Custom"/>. Each call gets the rows of one vertex, end to end, and their
/// weights; there may be none. Calls come from several threads at once.
/// </summary>
public interface IVertexLoss
{
    /// <summary>The name by which silos know the loss.</summary>
    string Name { get; }

    /// <summary>The length of x, for rows of so many columns.</summary>
    int Width(int columns);

    /// <summary>f(x).</summary>
    double Value(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, ReadOnlySpan<double> x);

    /// <summary>Replaces x by the z that minimises f(z) + curvature / 2 * ||z - x||^2.</summary>
    void Prox(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, double curvature, Span<double> x);

    /// <summary>
    /// The largest value of slope . z - f(z), where z may be confined to any set that is known to hold an optimum. Without it a
    /// solve ends as <see cref="SolveStatus.Uncertified"/>.
    /// </summary>
    double? Conjugate(ReadOnlySpan<double> rows, ReadOnlySpan<double> weights, ReadOnlySpan<double> slope) => null;
}
