namespace DistributedGfl;

/// <summary>An earlier fit on the same graph to start from. It changes the time that a solve takes, and not its optimum.</summary>
public sealed class WarmStart
{
    /// <summary>Starts from a solution, and from its duals if it kept them, which helps far more.</summary>
    public WarmStart(Solution solution)
    {
        ArgumentNullException.ThrowIfNull(solution);
        (Values, Duals, Lambda) = (solution.Values, solution.Duals, solution.Duals.IsEmpty ? 0 : solution.Lambda);
    }

    /// <summary>Starts from fitted values, vertex by vertex. NaN stands for a value that is not known.</summary>
    public WarmStart(ReadOnlyMemory<double> values) => Values = values;

    internal ReadOnlyMemory<double> Values { get; }

    internal ReadOnlyMemory<double> Duals { get; init; }

    /// <summary>The lambda of the duals, or 0 to take them as they are.</summary>
    internal double Lambda { get; init; }
}
