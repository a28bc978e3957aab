namespace DistributedGfl.Selection;

/// <summary>The orders in which lambdas are tried, on one graph and at one sparsity.</summary>
/// <param name="start">About the lambda at which fusing begins.</param>
/// <param name="step">Adds a step to the path. Returns its regions and whether they are all fused, or null once the path must end.</param>
/// <param name="best">The best lambda of this sweep so far.</param>
internal sealed class Sweep(double start, Func<double, (int Regions, bool Fused)?> step, Func<double> best)
{
    /// <summary>The most steps in one direction. Downwards the fit stops changing, but nothing shows when.</summary>
    private const int MostUp = 60, MostDown = 12;

    /// <summary>Lambdas in equal ratios, from the top down to where little is fused.</summary>
    public IEnumerable<double> Grid(double top, int count)
    {
        double bottom = Math.Min(start / 4, top / 100);
        return Enumerable.Range(0, count).Select(i => top * Math.Pow(bottom / top, i / Math.Max(1.0, count - 1)));
    }

    public void Follow(IEnumerable<double> lambdas)
    {
        foreach (double lambda in lambdas.Distinct().OrderDescending())
        {
            if (step(lambda) is null)
                return;
        }
    }

    /// <summary>
    /// Doubles lambda until the best lies well behind, halves it if the best is the first, and then closes in on the best. The
    /// large lambdas, which take longest, are never reached.
    /// </summary>
    /// <param name="fine">Whether to close in by four quarters of a doubling, or by two halves.</param>
    public void Search(bool fine)
    {
        HashSet<int> tried = [];
        int high = 0;
        while (high < 4 * MostUp && Try(high) is { Fused: false } && high <= BestPlace() + 8)
            high += 4;
        for (int low = 0; low > -4 * MostDown && BestPlace() <= low && Try(low - 4) is not null;)
            low -= 4;
        int[] offsets = fine ? [2, 1, -1, -2] : [2, -2];
        for (int round = 0; round < (fine ? 3 : 1); round++)
        {
            int centre = BestPlace();
            foreach (int place in offsets.Select(offset => centre + offset).Where(place => !tried.Contains(place)))
                Try(place);
        }

        int BestPlace() => (int)Math.Round(4 * Math.Log2(best() / start));

        (int Regions, bool Fused)? Try(int place)
        {
            tried.Add(place);
            return step(start * Math.Pow(2, place / 4.0));
        }
    }

    /// <summary>
    /// Brackets a number of regions, and bisects. Regions can also split as lambda grows, so the nearest of all steps counts.
    /// </summary>
    public void SeekRegions(int wanted)
    {
        double low = 0, high = double.PositiveInfinity, lambda = start;
        for (int i = 0; i < MostUp && high > 1.0001 * low && step(lambda) is var (regions, fused); i++)
        {
            if (regions == wanted || (regions > wanted && fused) || lambda == 0)
                return;
            (low, high) = regions > wanted ? (lambda, high) : (low, lambda);
            lambda = low == 0 ? (i < MostDown ? high / 4 : 0) : double.IsFinite(high) ? Math.Sqrt(low) * Math.Sqrt(high) : 4 * low;
        }
    }
}
