namespace DistributedGfl.Structured;

/// <summary>The result of a <see cref="Regression"/>.</summary>
public sealed class RegressionFit
{
    internal RegressionFit(Solution solution, double intercept, IReadOnlyList<ValidationScore> scores) =>
        (Solution, Intercept, Scores) = (solution, intercept, scores);

    /// <summary>The coefficients as its values, one for each column of the design, with their objective and its bound.</summary>
    public Solution Solution { get; }

    /// <summary>The fitted constant, or 0 if none was asked for.</summary>
    public double Intercept { get; }

    /// <summary>What cross-validation found for each lambda, from the largest down; empty without it.</summary>
    public IReadOnlyList<ValidationScore> Scores { get; }
}
