namespace DistributedGfl;

/// <summary>Fits at a sequence of lambdas, and the best of them.</summary>
public sealed class SolutionPath
{
    internal SolutionPath(IReadOnlyList<PathStep> steps, PathStep best, Solution solution, Criterion criterion, string reason) =>
        (Steps, Best, Solution, Criterion, Reason) = (steps, best, solution, criterion, reason);

    /// <summary>The steps, by graph, then by rising sparsity, then by falling lambda.</summary>
    public IReadOnlyList<PathStep> Steps { get; }

    /// <summary>The step that was chosen.</summary>
    public PathStep Best { get; }

    /// <summary>The fit of <see cref="Best"/>. If the path was cancelled or ran out of time, its status says so.</summary>
    public Solution Solution { get; }

    /// <summary>What <see cref="Best"/> is best by, or <see cref="Criterion.Auto"/> if a number of regions was sought.</summary>
    public Criterion Criterion { get; }

    /// <summary>What was chosen and why, as a sentence.</summary>
    public string Reason { get; }

    /// <summary>The standard deviation of the noise in a row of weight 1, or NaN for a loss that has no such scale.</summary>
    public double Noise { get; internal init; }

    /// <summary>The checks of the gap in the solve of <see cref="Solution"/>.</summary>
    internal IReadOnlyList<SolveProgress> History { get; init; } = [];
}
