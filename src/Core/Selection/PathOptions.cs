namespace DistributedGfl;

/// <summary>Which fits a path tries, and how it chooses among them.</summary>
public sealed record PathOptions
{
    internal const int MostSteps = 10_000, MostFolds = 100;

    /// <summary>Tries only the lambdas that it takes to find the best one, and cross-validates only if the criterion needs it.</summary>
    public static PathOptions Search { get; } = new() { Count = null };

    /// <summary>The lambdas, in place of those that <see cref="Count"/> asks for.</summary>
    public IReadOnlyList<double> Lambdas { get; init; } = [];

    /// <summary>
    /// The number of lambdas, which fall in equal ratios from one that fuses everything to one that fuses little. Null searches
    /// for the best lambda instead.
    /// </summary>
    public int? Count { get; init; } = 30;

    /// <summary>Searches for the lambda that comes nearest to this many regions, in place of any other choice.</summary>
    public int? Regions { get; init; }

    /// <summary>The sparsities to try at each lambda; by default the problem's own.</summary>
    public IReadOnlyList<double> Sparsities { get; init; } = [];

    /// <summary>Further graphs on the same vertices, to compare with the problem's own.</summary>
    public IReadOnlyList<Graph> OtherGraphs { get; init; } = [];

    /// <summary>What the best step is best by.</summary>
    public Criterion Criterion { get; init; }

    /// <summary>The folds of the cross-validation, each of which costs a solve at every step, or 0 for none.</summary>
    public int Folds { get; init; } = 5;

    /// <summary>Selects the folds, and the probes that estimate the degrees of freedom of vectors.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The standard deviation of the noise in a row of weight 1, if it is known. By default it is estimated.</summary>
    public double? Noise { get; init; }

    /// <summary>Whether every step is to hold its <see cref="PathStep.Solution"/>.</summary>
    public bool KeepSolutions { get; init; }

    internal bool IsSearch => Regions is not null || (Count is null && Lambdas.Count == 0);

    internal void Validate(Problem problem)
    {
        Require(
            Lambdas.Count <= MostSteps && Lambdas.All(lambda => lambda is >= 0 and <= double.MaxValue),
            $"Lambdas must be at most {MostSteps} finite numbers, none negative.");
        Require(Count is null or (> 0 and <= MostSteps), $"Count must be from 1 to {MostSteps}.");
        Require(Regions is null or > 0, "Regions must be at least 1.");
        Require(Regions is null || Lambdas.Count == 0, "Regions searches for a lambda, so Lambdas must be empty.");
        Require(OtherGraphs.All(graph => graph?.VertexCount == problem.Graph.VertexCount), "OtherGraphs must have the problem's vertices.");
        Require(Enum.IsDefined(Criterion), "Criterion must be a known one.");
        Require(Folds is 0 or (> 1 and <= MostFolds), $"Folds must be 0, or from 2 to {MostFolds}.");
        Require(Folds > 0 || Criterion != Criterion.CrossValidation, "Cross-validation needs at least 2 folds.");
        Require(Noise is null or (> 0 and <= DataLimits.Largest), "Noise must be above 0, up to 1e100.");
        foreach (double sparsity in Sparsities)
            problem.WithSparsity(sparsity);
    }

    private static void Require(bool holds, string rule)
    {
        if (!holds)
            throw new ArgumentException(rule);
    }
}
