using DistributedGfl.Losses;
using DistributedGfl.Regressions;

namespace DistributedGfl.Cli;

/// <summary>The options that say what is minimised, and the making of a problem from a table's rows.</summary>
internal sealed class ModelFlags(Command command, bool sweeps)
{
    /// <summary>The name of the last column of a regression's fit.</summary>
    public const string Intercept = "intercept";

    private readonly Option<string> _weight = command.Text("--weight", "COL", "The column with the weight a of each observation");
    private readonly Option<string> _loss = command.Choice<LossName>("--loss", "How a fit is compared with the data [default: squared]");
    private readonly Option<string> _delta =
        command.Text("--huber-delta", "D", "For huber: the residual from which a value counts as an outlier");
    private readonly Option<string> _exposure =
        command.Text("--exposure", "COL", "For poisson: the column with the exposure of each count [default: 1]");
    private readonly Option<string> _trials =
        command.Text("--trials", "COL", "For binomial: the column with the trials of each count [default: 1]");
    private readonly Option<string> _norm =
        command.Choice<EdgeNorm>("--norm", "The norm on an edge: l2 fuses all columns together, l1 each on its own [default: l2]");
    private readonly Option<string> _sparsity =
        command.Text("--sparsity", sweeps ? "S1,S2" : "S", "Adds S times the l1 norm of the fit, which makes values exactly zero");
    private readonly Option<string> _response =
        command.Text("--response", "COL", "Fits a regression of this column at each vertex: coefficients, then an intercept");
    private readonly Option<string> _features = command.Text("--features", "A,B", "The columns that predict the response");
    private readonly Option<string> _ridge =
        command.Text("--ridge", "M", "Adds M/2 times the squared coefficients at each vertex [default: 0]");

    private enum LossName
    {
        Squared,
        Absolute,
        Huber,
        Poisson,
        Binomial,
        Logistic,
        Hinge,
    }

    /// <summary>Checks the options before any file is read, and adds the columns that they name.</summary>
    public DatasetRequest Complete(ParseResult parsed, DatasetRequest request)
    {
        Model(parsed);
        if (Name(parsed) is LossName.Poisson or LossName.Binomial && request.Columns.Count > 1)
            throw new InputException($"--loss {Flag.Spell(Name(parsed))} fits one column of counts, "
                + $"but --columns names {request.Columns.Count}. Name one.");
        if (parsed.GetValue(_response) is { } response)
        {
            if (request.Columns.Count > 0 || parsed.Names(_features).Contains(response))
                throw new InputException($"--response names the column to fit, {Phrase.Quote(response)}. "
                    + "Leave out --columns, and keep it out of --features.");
            request = request with { Columns = [response], Named = [.. request.Named, .. parsed.Names(_features)] };
        }

        return request with { Named = [.. request.Named, .. new[] { parsed.GetValue(_weight), Sizes(parsed) }.OfType<string>()] };
    }

    /// <summary>Makes the problem. The dataset comes back with the sizes of its counts, if it has any.</summary>
    public (Problem Problem, FitLabels Labels, Dataset Data) Build(ParseResult parsed, Dataset data, double lambda, Terminal terminal)
    {
        var (rows, model) = (data.Rows, Model(parsed));
        if (model.Loss is CountLoss && data.ValueColumns.Length > 1)
            throw InputException.In(rows.Table.Name, $"--loss {model.Loss} fits one column of counts, "
                + $"but there are {Phrase.List(data.ValueNames)}. Name it with --columns.");
        int[] columns = data.ValueColumns;
        if (Sizes(parsed) is { } sizes)
            (columns, data) = ([columns[0], rows.Table.Require(sizes)], data with { Sizes = rows[sizes] });
        string[] names = data.ValueNames;
        if (model.Loss is RegressionLoss)
        {
            int[] features = Array.ConvertAll(parsed.Names(_features), rows.Table.Require);
            (columns, names) = ([.. columns, .. features], [.. features.Select(feature => rows.Table.Columns[feature]), Intercept]);
        }

        double[]? weights = parsed.GetValue(_weight) is { } column ? rows[column] : null;
        return (ModelRows.ToProblem(data, columns, weights, lambda, model, terminal), new FitLabels(data.Ids, names), data);
    }

    public double[] Sparsities(ParseResult parsed) => LambdaFlags.Numbers(parsed, _sparsity, sweeps, DataLimits.Largest, Flag.FromZero);

    private LossName Name(ParseResult parsed) => (LossName)(parsed.Place(_loss) ?? 0);

    private string? Sizes(ParseResult parsed) => parsed.GetValue(_exposure) ?? parsed.GetValue(_trials);

    private Model Model(ParseResult parsed)
    {
        var name = Name(parsed);
        OnlyFor(_delta, LossName.Huber);
        OnlyFor(_exposure, LossName.Poisson);
        OnlyFor(_trials, LossName.Binomial);
        double? ridge = parsed.Strength(_ridge);
        bool regression = parsed.GetValue(_response) is not null;
        if (!regression && (ridge is not null || parsed.GetValue(_features) is not null || name >= LossName.Logistic))
            throw new InputException("--features, --ridge, --loss logistic and --loss hinge make a regression. "
                + "Name the column to predict with --response.");
        var loss = name switch
        {
            LossName.Logistic => Loss.Logistic(ridge ?? 0),
            LossName.Hinge => Loss.Hinge(ridge ?? 0),
            LossName.Squared when regression => Loss.Regression(ridge ?? 0),
            _ when regression => throw new InputException(
                $"--loss {Flag.Spell(name)} takes no --response. A regression's loss is squared, logistic or hinge."),
            LossName.Absolute => Loss.Absolute,
            LossName.Huber =>
                Loss.Huber(parsed.Number(_delta, "a number above 0, up to 1e100", delta => delta is > 0 and <= DataLimits.Largest)
                ?? throw new InputException("--loss huber needs --huber-delta: the residual, "
                    + "in the data's units, from which a value counts as an outlier.")),
            LossName.Poisson => Loss.Poisson,
            LossName.Binomial => Loss.Binomial,
            _ => Loss.Squared,
        };
        double sparsity = Sparsities(parsed) is [_, ..] given ? given.Max() : 0;
        return sparsity > 0 && !loss.TakesSparsity
            ? throw new InputException(
                $"--loss {loss} takes no --sparsity: a log or logit of zero means nothing special. Leave one of them out.")
            : new Model { Loss = loss, Norm = (EdgeNorm)(parsed.Place(_norm) ?? 0), Sparsity = sparsity };

        void OnlyFor(Option<string> option, LossName owner)
        {
            if (parsed.GetValue(option) is not null && name != owner)
                throw new InputException($"{option.Name} belongs to --loss {Flag.Spell(owner)}. Give that, or leave it out.");
        }
    }
}
