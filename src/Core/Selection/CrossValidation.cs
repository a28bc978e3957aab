using DistributedGfl.Losses;
using DistributedGfl.Prediction;

namespace DistributedGfl.Selection;

/// <summary>
/// The loss of rows that a fit has not seen. A vertex that has no row left is predicted as a new one would be, from its neighbours;
/// failing that by its own fit, and failing that by the mean of all.
/// </summary>
internal sealed class CrossValidation(Problem problem, RowLosses data, int folds, int seed)
{
    private readonly Neighbourhoods _neighbourhoods = new(problem.Graph, problem.Width, problem.Model.Norm);

    /// <summary>
    /// The mean loss of an observation and its standard error, given a way to fit without a fold. Null from that gives up.
    /// </summary>
    public (double Loss, double Error) Run(Func<Holdout, Solution?> fit)
    {
        List<(double Loss, double Weight)> results = [];
        for (int fold = 0; fold < folds; fold++)
        {
            var holdout = new Holdout(seed, folds, fold);
            var (trained, held) = Divide(holdout);
            if (held.Count == 0 || !trained.Contains(true))
                continue;
            if (fit(holdout) is not { } solution)
                return (double.NaN, double.NaN);
            results.Add(Score(solution.Values.Span, trained, held));
        }

        double weight = results.Sum(result => result.Weight), mean = results.Sum(result => result.Loss) / weight;
        double spread = results.Sum(result => result.Weight * Math.Pow((result.Loss / result.Weight) - mean, 2));
        return (mean, Math.Sqrt(spread / weight / (results.Count - 1)));
    }

    /// <summary>Which vertices keep a row, and the rows that are held out.</summary>
    private (bool[] Trained, List<(int Vertex, int Row)> Held) Divide(Holdout holdout)
    {
        var rows = data.Rows;
        bool[] trained = new bool[rows.VertexCount];
        List<(int, int)> held = [];
        for (int v = 0; v < trained.Length; v++)
        {
            for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
            {
                if (data.Count(row) == 0)
                    continue;
                if (holdout.Holds(v, row - rows.Start(v)))
                    held.Add((v, row));
                else
                    trained[v] = true;
            }
        }

        return (trained, held);
    }

    private (double Loss, double Weight) Score(ReadOnlySpan<double> fit, bool[] trained, List<(int Vertex, int Row)> held)
    {
        int width = problem.Width;
        double[] x = new double[width], mean = Mean(fit, trained);
        double loss = 0, weight = 0;
        foreach (var (v, row) in held)
        {
            if (trained[v] || !_neighbourhoods.Predict(v, fit, trained, x))
                fit.Slice(v * width, width).CopyTo(x);
            for (int k = 0; k < width; k++)
                x[k] = double.IsNaN(x[k]) ? mean[k] : x[k];
            (loss, weight) = (loss + data.Of(row, x, heldOut: true), weight + (data.Rows.Weight(row) * data.Count(row)));
        }

        return (loss, weight);
    }

    private double[] Mean(ReadOnlySpan<double> fit, bool[] trained)
    {
        double[] mean = new double[problem.Width], count = new double[problem.Width];
        for (int v = 0, i = 0; v < trained.Length; v++)
        {
            for (int k = 0; k < mean.Length; k++, i++)
                mean[k] += trained[v] && !double.IsNaN(fit[i]) ? (fit[i] - mean[k]) / ++count[k] : 0;
        }

        return mean;
    }
}
