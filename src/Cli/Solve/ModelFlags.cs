using DistributedGfl.Losses;

namespace DistributedGfl.Cli;

/// <summary>The options that say what is minimised, and the making of a problem from a table's rows.</summary>
internal sealed class ModelFlags(Command command)
{
    private const string FromZero = "a number from 0 to 1e100";

    private readonly Option<string> _lambda = command.Text("--lambda", "L", "The strength of the penalty: 0 returns the data, more fuses more", required: true);
    private readonly Option<string> _weight = command.Text("--weight", "COL", "The column with the weight a of each observation");
    private readonly Option<string> _loss = command.Choice<LossName>("--loss", "How a fit is compared with the data [default: squared]");
    private readonly Option<string> _delta = command.Text("--huber-delta", "D", "For huber: the residual from which a value counts as an outlier");
    private readonly Option<string> _exposure = command.Text("--exposure", "COL", "For poisson: the column with the exposure of each count [default: 1]");
    private readonly Option<string> _trials = command.Text("--trials", "COL", "For binomial: the column with the trials of each count [default: 1]");
    private readonly Option<string> _norm = command.Choice<EdgeNorm>("--norm", "The norm on an edge: l2 fuses all columns together, l1 each on its own [default: l2]");
    private readonly Option<string> _sparsity = command.Text("--sparsity", "S", "Adds S times the l1 norm of the fit, which makes values exactly zero");

    private enum LossName
    {
        Squared,
        Absolute,
        Huber,
        Poisson,
        Binomial,
    }

    /// <summary>Checks the options before any file is read, and adds the columns that they name.</summary>
    public DatasetRequest Complete(ParseResult parsed, DatasetRequest request)
    {
        Lambda(parsed);
        Model(parsed);
        if (Name(parsed) is LossName.Poisson or LossName.Binomial && request.Columns.Count > 1)
            throw new InputException($"--loss {Flag.Spell(Name(parsed))} fits one column of counts, but --columns names {request.Columns.Count}. Name one.");
        return request with { Named = [.. request.Named, .. new[] { parsed.GetValue(_weight), Sizes(parsed) }.OfType<string>()] };
    }

    /// <summary>Makes the problem. The dataset comes back with the sizes of its counts, if it has any.</summary>
    public (Problem Problem, FitLabels Labels, Dataset Data) Build(ParseResult parsed, Dataset data, Terminal terminal)
    {
        var (rows, model) = (data.Rows, Model(parsed));
        if (model.Loss is CountLoss && data.ValueColumns.Length > 1)
            throw InputException.In(rows.Table.Name, $"--loss {model.Loss} fits one column of counts, but there are {Phrase.List(data.ValueNames)}. Name it with --columns.");
        int[] columns = data.ValueColumns;
        if (Sizes(parsed) is { } sizes)
            (columns, data) = ([columns[0], rows.Table.Require(sizes)], data with { Sizes = rows[sizes] });
        double[]? weights = parsed.GetValue(_weight) is { } column ? rows[column] : null;
        return (ModelRows.ToProblem(data, columns, weights, Lambda(parsed), model, terminal), new FitLabels(data.Ids, data.ValueNames), data);
    }

    private double Lambda(ParseResult parsed) => parsed.Number(_lambda, "a number that is 0 or more", lambda => lambda >= 0)!.Value;

    private LossName Name(ParseResult parsed) => (LossName)(parsed.Place(_loss) ?? 0);

    private string? Sizes(ParseResult parsed) => parsed.GetValue(_exposure) ?? parsed.GetValue(_trials);

    private Model Model(ParseResult parsed)
    {
        var name = Name(parsed);
        OnlyFor(_delta, LossName.Huber);
        OnlyFor(_exposure, LossName.Poisson);
        OnlyFor(_trials, LossName.Binomial);
        var loss = name switch
        {
            LossName.Absolute => Loss.Absolute,
            LossName.Huber => Loss.Huber(parsed.Number(_delta, "a number above 0, up to 1e100", delta => delta is > 0 and <= DataLimits.Largest)
                ?? throw new InputException("--loss huber needs --huber-delta: the residual, in the data's units, from which a value counts as an outlier.")),
            LossName.Poisson => Loss.Poisson,
            LossName.Binomial => Loss.Binomial,
            _ => Loss.Squared,
        };
        double sparsity = parsed.Number(_sparsity, FromZero, value => value is >= 0 and <= DataLimits.Largest) ?? 0;
        return sparsity > 0 && !loss.TakesSparsity
            ? throw new InputException($"--loss {loss} takes no --sparsity: a log or logit of zero means nothing special. Leave one of them out.")
            : new Model { Loss = loss, Norm = (EdgeNorm)(parsed.Place(_norm) ?? 0), Sparsity = sparsity };

        void OnlyFor(Option<string> option, LossName owner)
        {
            if (parsed.GetValue(option) is not null && name != owner)
                throw new InputException($"{option.Name} belongs to --loss {Flag.Spell(owner)}. Give that, or leave it out.");
        }
    }
}
