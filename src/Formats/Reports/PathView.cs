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

    /// <summary>The stops of the slider: the points with fits, thinned evenly, and always the chosen one.</summary>
    public PathPoint[] Stops()
    {
        var kept = Points.Where(point => point.Fit is not null).ToList();
        int stride = 1 + ((kept.Count - 1) / MostStops);
        return [.. kept.Where((point, place) => place % stride == 0 || point == Chosen)];
    }
}
