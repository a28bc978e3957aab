namespace DistributedGfl.Cli;

/// <summary>The options that give lambda, or say how it is chosen.</summary>
/// <param name="command">The command.</param>
/// <param name="sweeps">Whether the command follows a whole path.</param>
internal sealed class LambdaFlags(Command command, bool sweeps)
{
    private readonly Option<string> _lambda = sweeps
        ? command.Text("--lambda", "L1,L2|auto", "The lambdas; auto tries only those that it takes to find the best [default: see --steps]")
        : command.Text("--lambda", "L|auto", "The strength of the penalty: 0 returns the data, more fuses more [default: auto]");
    private readonly Option<string>? _steps = sweeps
        ? command.Text("--steps", "N", "The number of lambdas, from one that fuses everything downwards [default: 30]")
        : null;
    private readonly Option<string> _regions = command.Text("--regions", "K", "Finds the lambda that comes nearest to K regions");
    private readonly Option<string> _criterion =
        command.Text("--criterion", "auto|aic|bic|ebic|gcv|cv", "What the chosen lambda is best by [default: auto]");
    private readonly Option<string> _folds = command.Text("--folds", "K", "The folds of the cross-validation, or 0 for none [default: 5]");
    private readonly Option<string> _seed = command.Text("--seed", "N", "Selects the folds [default: 1]");
    private readonly Option<string> _noise =
        command.Text("--noise", "SD", "The standard deviation of the noise, if it is known [default: estimated]");

    /// <summary>Numbers from 0 to a limit: one, or for a path any number of them between commas.</summary>
    public static double[] Numbers(ParseResult parsed, Option<string> option, bool several, double most, string rule) =>
        parsed.GetValue(option) is not { } text ? [] : Array.ConvertAll(several ? text.Split(',') : [text], part =>
            double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= 0 && value <= most
                ? value
                : throw Flag.Bad(option, text, several ? $"{rule}, or several between commas" : rule));

    /// <summary>The one lambda that was given, or else how to find it.</summary>
    public (double Lambda, PathOptions? Path) Read(ParseResult parsed)
    {
        bool auto = string.Equals(parsed.GetValue(_lambda), "auto", StringComparison.OrdinalIgnoreCase);
        double[] lambdas = auto ? [] : Numbers(parsed, _lambda, sweeps, double.MaxValue, "auto, or a number that is 0 or more");
        if (!sweeps && lambdas.Length > 0)
        {
            Exclude(parsed, _lambda, _regions, _criterion, _folds, _noise);
            return (lambdas[0], null);
        }

        Exclude(parsed, _regions, _criterion, _steps, auto ? null : _lambda);
        Exclude(parsed, _lambda, _steps);
        var usual = new PathOptions();
        var path = new PathOptions
        {
            Lambdas = lambdas,
            Count = auto || _steps is null ? null : parsed.Whole(_steps, 1, PathOptions.MostSteps) ?? usual.Count,
            Regions = parsed.Whole(_regions, 1),
            Criterion = (Criterion)(parsed.Place(_criterion) ?? 0),
            Folds = (int?)parsed.Number(_folds, $"0, or a whole number from 2 to {PathOptions.MostFolds}", IsFolds) ?? usual.Folds,
            Seed = parsed.Whole(_seed, 0) ?? usual.Seed,
            Noise = parsed.Number(_noise, "a number above 0, up to 1e100", noise => noise is > 0 and <= DataLimits.Largest),
        };
        return path is { Criterion: Criterion.CrossValidation, Folds: 0 }
            ? throw new InputException("--criterion cv needs folds. Give --folds 2 or more.")
            : (0, path);
    }

    /// <summary>A criterion as --criterion takes it.</summary>
    public static string Spell(Criterion criterion) => criterion switch
    {
        Criterion.ExtendedBic => "ebic",
        Criterion.CrossValidation => "cv",
        Criterion.Auto => "regions",
        _ => Flag.Spell(criterion),
    };

    private static bool IsFolds(double folds) => double.IsInteger(folds) && folds is 0 or (> 1 and <= PathOptions.MostFolds);

    private static void Exclude(ParseResult parsed, Option<string> given, params ReadOnlySpan<Option<string>?> others)
    {
        foreach (var other in others)
        {
            if (other is not null && parsed.GetValue(given) is not null && parsed.GetValue(other) is not null)
                throw new InputException($"{given.Name} and {other.Name} both say which lambda to use. Leave one of them out.");
        }
    }
}
