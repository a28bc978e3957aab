namespace DistributedGfl.Formats;

/// <summary>One lambda of a path: its score, which is NaN if it has none, and its fit if that was kept.</summary>
internal sealed record PathPoint(double Lambda, double Score, Solution? Fit);

/// <summary>What a report shows of a path.</summary>
/// <param name="ScoreName">What the lambdas were compared by.</param>
/// <param name="Points">The lambdas, in rising order.</param>
/// <param name="Chosen">The one among them whose fit the report is about.</param>
internal sealed record PathView(string ScoreName, IReadOnlyList<PathPoint> Points, PathPoint Chosen)
{
    private const int MostStops = 40;

    /// <summary>The steps that share the best one's graph and sparsity, scored by what chose it.</summary>
    public static PathView Of(SolutionPath path)
    {
        var steps = path.Steps.Where(step => step.Graph == path.Best.Graph && step.Sparsity == path.Best.Sparsity)
            .OrderBy(step => step.Lambda).ToList();
        int best = steps.FindIndex(step => ReferenceEquals(step, path.Best));
        var points = steps.Select((step, place) =>
            new PathPoint(step.Lambda, Judged(step).Score, place == best ? path.Solution : step.Solution)).ToList();
        return new PathView(Judged(path.Best).Name, points, points[best]);

        (string Name, double Score) Judged(PathStep step) => path.Criterion switch
        {
            Criterion.Aic => ("AIC", step.Aic),
            Criterion.Bic => ("BIC", step.Bic),
            Criterion.ExtendedBic => ("extended BIC", step.ExtendedBic),
            Criterion.Gcv => ("GCV", step.Gcv),
            Criterion.CrossValidation => ("held-out loss", step.HeldOutLoss),
            _ => ("regions", step.Regions),
        };
    }

    /// <summary>The stops of the slider: the points with fits, thinned evenly, and always the chosen one.</summary>
    public PathPoint[] Stops()
    {
        var kept = Points.Where(point => point.Fit is not null).ToList();
        int stride = 1 + ((kept.Count - 1) / MostStops);
        return [.. kept.Where((point, place) => place % stride == 0 || point == Chosen)];
    }
}
