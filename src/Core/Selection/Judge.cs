using DistributedGfl.Losses;
using DistributedGfl.Regressions;
using static System.FormattableString;

namespace DistributedGfl.Selection;

/// <summary>Works out the criteria of a path's steps, chooses the best, and says why.</summary>
internal sealed class Judge
{
    private readonly Loss _loss;
    private readonly PathOptions _path;
    private readonly double _observations, _values;
    private readonly Contrasts _contrasts;

    /// <param name="problem">The problem.</param>
    /// <param name="path">What was asked for.</param>
    /// <param name="observations">The number of observations.</param>
    /// <param name="contrasts">Those of the graph whose neighbours differ least, so that all graphs are held to one noise.</param>
    public Judge(Problem problem, PathOptions path, long observations, Contrasts contrasts)
    {
        (_loss, _path, _observations, _contrasts) = (problem.Model.Loss, path, observations, contrasts);
        _values = (double)problem.Graph.VertexCount * problem.Width;
        Criterion = path.Regions is not null ? Criterion.Auto
            : path.Criterion != Criterion.Auto ? path.Criterion
            : _loss == Loss.Squared && (!contrasts.IsDiscrete || contrasts.Noise == 0) ? Criterion.Aic
            : path.Folds > 0 && observations > 1 ? Criterion.CrossValidation : Criterion.Bic;
    }

    public Criterion Criterion { get; }

    private bool Smooths => Criterion == Criterion.Aic && _path.IsSearch;

    /// <summary>
    /// Neighbours' responses differ by their features too, so a regression's noise comes from the residuals of its best fit.
    /// </summary>
    public double Noise(IReadOnlyList<PathStep> steps) => _loss switch
    {
        ResidualLoss => _path.Noise ?? _contrasts.Noise,
        LeastSquares => _path.Noise ?? (steps.MinBy(ModestGcv) is { } best && best.DegreesOfFreedom < _observations
            ? Math.Sqrt(2 * best.Loss / (_observations - best.DegreesOfFreedom))
            : _contrasts.Noise),
        _ => double.NaN,
    };

    public PathStep[] Scored(IReadOnlyList<PathStep> steps)
    {
        double noise = Noise(steps);
        double scale = double.IsNaN(noise) ? 1 : _loss == Loss.Absolute ? noise * Math.Sqrt(2 / Math.PI) : noise * noise;
        return [.. steps.Select(step =>
        {
            double deviance = step.Loss == 0 ? 0 : 2 * step.Loss / scale;
            double df = step.DegreesOfFreedom, bic = deviance + (df * Math.Log(_observations));
            return step with { Aic = deviance + (2 * df), Bic = bic, ExtendedBic = bic + (df * Math.Log(_values)), Gcv = Gcv(step) };
        })];
    }

    /// <summary>The place of the best of some scored steps. Of equal ones it is that with the fewest regions, and then the first.</summary>
    public int Best(IReadOnlyList<PathStep> steps) => Enumerable.Range(0, steps.Count).MinBy(i =>
    {
        double score = Smooths ? SmoothAic(steps[i], steps) : Score(steps[i]);
        return (double.IsNaN(score) ? double.PositiveInfinity : score, steps[i].Regions);
    });

    public string Reason(PathStep best, IReadOnlyList<PathStep> steps)
    {
        string regions = best.Regions == 1 ? "1 region" : Invariant($"{best.Regions:N0} regions");
        string chosen = Invariant($"lambda {best.Lambda:G6}")
            + (_path.Sparsities.Count > 1 ? Invariant($" with sparsity {best.Sparsity:G6}") : "");
        string among = Invariant(
            $"of {steps.Count} tried, from lambda {steps.Min(step => step.Lambda):G3} to {steps.Max(step => step.Lambda):G3}");
        if (_path.Regions is { } wanted)
            return best.Regions == wanted
                ? $"{chosen} gives {regions}."
                : Invariant($"{chosen} gives {regions}, the nearest to {wanted:N0} {among}.");
        string noise = Noise(steps) is var size && double.IsNaN(size) ? ""
            : Invariant($", for noise of standard deviation {size:G3}")
                + (_path.Noise is not null ? "" : _loss is LeastSquares ? " (estimated from the residuals)"
                    : " (estimated from differences between neighbours and repeats)");
        return $"{chosen} gives {regions} and the least " + Criterion switch
        {
            Criterion.CrossValidation =>
                Invariant($"loss on held-out rows ({best.HeldOutLoss:G4} in {_path.Folds} folds, seed {_path.Seed}) {among}."),
            Criterion.Gcv => $"GCV {among}.",
            Criterion.Aic => $"AIC{(Smooths ? " (averaged over nearby lambdas)" : "")} {among}{noise}.",
            Criterion.Bic => $"BIC {among}{noise}.",
            _ => $"extended BIC {among}{noise}.",
        };
    }

    /// <summary>
    /// The AIC jumps by 2 whenever two regions join, and its bare minimum falls into the dips. This is its mean under a bell of half
    /// a doubling of lambda, with straight lines between the steps. It climbs faster towards small lambdas, so the mean would favour
    /// large ones; charging 1.9 in place of 2 for a degree of freedom makes up for that.
    /// </summary>
    private static double SmoothAic(PathStep step, IReadOnlyList<PathStep> steps)
    {
        PathStep[] line =
            [.. steps.Where(other => (other.Graph, other.Sparsity) == (step.Graph, step.Sparsity)).OrderBy(other => other.Lambda)];
        double sum = 0, total = 0;
        for (double offset = -1; offset <= 1; offset += 0.25)
        {
            double lambda = Math.Clamp(step.Lambda * Math.Pow(2, offset), line[0].Lambda, line[^1].Lambda);
            PathStep below = line.Last(other => other.Lambda <= lambda), above = line.First(other => other.Lambda >= lambda);
            double share = below.Lambda == above.Lambda ? 0 : Math.Log(lambda / below.Lambda) / Math.Log(above.Lambda / below.Lambda);
            double weight = Math.Exp(-0.5 * Math.Pow(offset / 0.5, 2));
            (sum, total) = (sum + (weight * double.Lerp(Charged(below), Charged(above), share)), total + weight);
        }

        return sum / total;

        static double Charged(PathStep each) => each.Aic - (0.1 * each.DegreesOfFreedom);
    }

    private double Score(PathStep step) => Criterion switch
    {
        Criterion.Aic => step.Aic,
        Criterion.Bic => step.Bic,
        Criterion.ExtendedBic => step.ExtendedBic,
        Criterion.Gcv => ModestGcv(step),
        Criterion.CrossValidation => step.HeldOutLoss,
        _ => Math.Abs(step.Regions - _path.Regions!.Value),
    };

    private double Gcv(PathStep step) =>
        step.DegreesOfFreedom < _observations
            ? step.Loss / _observations / Math.Pow(1 - (step.DegreesOfFreedom / _observations), 2)
            : double.PositiveInfinity;

    /// <summary>As lambda falls, GCV tends to 0 / 0, and often to less than it is at any useful fit.</summary>
    private double ModestGcv(PathStep step) => step.DegreesOfFreedom <= _observations / 2 ? Gcv(step) : double.PositiveInfinity;
}
