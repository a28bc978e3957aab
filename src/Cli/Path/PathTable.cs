using System.Text.Json;

namespace DistributedGfl.Cli;

/// <summary>The steps of a path as a table, and as JSON with the same names.</summary>
internal sealed class PathTable(SolutionPath path, string[] graphs)
{
    private static readonly (string Name, Func<PathStep, double> Of)[] Figures =
    [
        ("lambda", step => step.Lambda),
        ("sparsity", step => step.Sparsity),
        ("regions", step => step.Regions),
        ("df", step => step.DegreesOfFreedom),
        ("loss", step => step.Loss),
        ("aic", step => step.Aic),
        ("bic", step => step.Bic),
        ("ebic", step => step.ExtendedBic),
        ("gcv", step => step.Gcv),
        ("cv", step => step.HeldOutLoss),
        ("cv_se", step => step.HeldOutError),
        ("objective", step => step.Objective),
        ("gap", step => step.Gap),
    ];

    public string GraphOf(PathStep step) => graphs[step.Graph];

    public void Write(Stream stream, char separator)
    {
        using var csv = new CsvWriter(stream, separator: separator);
        csv.Row(["step", "graph", .. Figures.Select(figure => figure.Name), "status", "best"]);
        foreach (var (index, step) in path.Steps.Index())
        {
            csv.Whole(index + 1);
            csv.Text(GraphOf(step));
            foreach (var (_, of) in Figures)
                csv.Number(double.IsFinite(of(step)) ? of(step) : double.NaN);
            csv.Row(Flag.Spell(step.Status), ReferenceEquals(step, path.Best) ? "1" : "0");
        }
    }

    /// <summary>The fit of every step, one after another.</summary>
    public void WriteFits(CsvWriter csv, FitLabels labels)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase) { "step", "lambda" };
        csv.Row(["step", "lambda", .. labels.Header().Select(name => FitLabels.Unused(name, taken))]);
        foreach (var (index, step) in path.Steps.Index())
        {
            var solution = step.Solution!;
            for (int v = 0; v < solution.Regions.Length; v++)
            {
                csv.Whole(index + 1);
                csv.Number(step.Lambda);
                csv.Id(labels.Ids, v);
                foreach (double value in solution.Values.Span.Slice(v * solution.Width, solution.Width))
                    csv.Number(value);
                csv.Whole(solution.Regions.Span[v]);
                csv.EndRow();
            }
        }
    }

    public string ToJson() => "[" + string.Join(", ", path.Steps.Select(step =>
        $"{{\"graph\": \"{JsonEncodedText.Encode(GraphOf(step))}\", "
        + string.Concat(Figures.Select(figure => $"\"{figure.Name}\": {Summary.Json(figure.Of(step))}, "))
        + $"\"status\": \"{Flag.Spell(step.Status)}\", \"best\": {(ReferenceEquals(step, path.Best) ? "true" : "false")}}}")) + "]";
}
