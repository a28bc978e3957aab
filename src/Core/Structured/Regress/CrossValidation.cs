using DistributedGfl.Generating;

namespace DistributedGfl.Structured;

/// <summary>Chooses lambda by k-fold cross-validation. Each fold starts from its fit for the lambda before.</summary>
internal static class CrossValidation
{
    private const int Rungs = 25, RungsPerDecade = 4, RungsPastBest = 5;

    public static RegressionFit Run(Regression regression, int folds, double[]? lambdas, GapLoop loop, IProgress<SolveProgress>? progress)
    {
        int rows = regression.Design.RowCount;
        int[] foldOf = new int[rows];
        foreach (var (place, row) in Enumerable.Range(0, rows).OrderBy(row => new SeededNumbers(1).Bits(row)).Index())
            foldOf[row] = place % folds;
        var whole = new RegressionRun(regression, null, loop);
        double[]?[] fits = new double[folds][];
        List<ValidationScore> scores = [];
        (int Place, double[]? Start) best = (0, null);
        foreach (double lambda in lambdas ?? Ladder(whole, regression.Penalty, loop))
        {
            var results = Enumerable.Range(0, folds).Select(fold => HoldOut(fold, lambda)).ToArray();
            if (loop.Interruption is not null && scores.Count > 0)
                break;
            double mean = results.Average(result => result.Error), spread = results.Sum(result => Math.Pow(result.Error - mean, 2));
            scores.Add(new ValidationScore(lambda, mean, Math.Sqrt(spread / folds / (folds - 1)), results.Max(result => result.Gap)));
            if (mean < scores[best.Place].Error || best.Start is null)
                best = (scores.Count - 1, fits[0]);
            if (lambdas is null && scores.Count > best.Place + RungsPastBest
                && mean > scores[best.Place].Error + scores[best.Place].StandardError)
                break;
        }

        loop.Progress = progress;
        var fit = whole.Solve(scores[best.Place].Lambda, best.Start);
        return new RegressionFit(fit.Solution, fit.Intercept, scores);

        (double Error, double Gap) HoldOut(int fold, double lambda)
        {
            var run = new RegressionRun(regression, Array.ConvertAll(foldOf, own => own == fold ? 0.0 : 1), loop);
            var fit = run.Solve(lambda, fits[fold]);
            double[] errors = run.Errors(fits[fold] = fit.Solution.Values.ToArray(), fit.Intercept);
            return (errors.Where((_, row) => foldOf[row] == fold).Average(error => error * error), fit.Solution.Gap);
        }
    }

    /// <summary>
    /// The lasso is zero from the largest |X'y| on. Another penalty must carry X'y along its rows, which takes about its whole
    /// length over the size of a typical entry.
    /// </summary>
    private static IEnumerable<double> Ladder(RegressionRun whole, Penalty penalty, GapLoop loop)
    {
        double[] pull = new double[whole.Design.ColumnCount];
        whole.Design.ApplyTransposed(whole.Response, pull, loop.Team);
        var entries = penalty.Matrix?.Values ?? penalty.Graph?.Edges.Select(edge => edge.Weight);
        double top = entries is null
            ? pull.Max(Math.Abs)
            : pull.Sum(Math.Abs) / 2 / entries.Select(Math.Abs).Where(size => size > 0).DefaultIfEmpty(1).Average();
        return Enumerable.Range(0, top > 0 ? Rungs : 1).Select(rung => top * Math.Pow(10, -(double)rung / RungsPerDecade));
    }
}
