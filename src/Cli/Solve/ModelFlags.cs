namespace DistributedGfl.Cli;

/// <summary>The options that say what is minimised, and the making of a problem from a table's rows.</summary>
internal sealed class ModelFlags(Command command)
{
    private readonly Option<string> _lambda = command.Text("--lambda", "L", "The strength of the penalty: 0 returns the data, more fuses more", required: true);
    private readonly Option<string> _weight = command.Text("--weight", "COL", "The column with the weight a of each observation");

    /// <summary>Checks the options before any file is read, and adds the columns that they name.</summary>
    public DatasetRequest Complete(ParseResult parsed, DatasetRequest request)
    {
        Lambda(parsed);
        return parsed.GetValue(_weight) is { } weight ? request with { Named = [.. request.Named, weight] } : request;
    }

    public (Problem Problem, FitLabels Labels) Build(ParseResult parsed, Dataset data)
    {
        var rows = data.Rows;
        double[] values = data.Values();
        double[]? weights = parsed.GetValue(_weight) is { } column ? rows[column] : null;
        if (weights is not null && Array.FindIndex(weights, weight => !DataLimits.IsVertexWeight(weight)) is >= 0 and var light)
            throw rows.Fault(light, $"the weight is {Phrase.Number(weights[light])}. It must be from 1e-50 to 1e50: correct it, or remove the row.");
        if (Array.FindIndex(values, double.IsNaN) is >= 0 and var missing)
            throw rows.Fault(missing / data.ValueColumns.Length, "a value is missing. Fill it in, or remove the row and its edges.");
        if (!data.HasOneRowPerVertex)
        {
            int row = Enumerable.Range(0, rows.RowCount).FirstOrDefault(row => data.VertexOf(row) != row, -1);
            throw row >= 0
                ? rows.Fault(row, $"the id {Phrase.Quote(data.Ids[data.VertexOf(row)])} is repeated. Give each id one row.")
                : InputException.In(rows.Table.Name, $"the area {Phrase.Quote(data.Ids[rows.RowCount])} has no row. Add one.");
        }

        return (Problem.Adopt(data.Graph, values, Lambda(parsed), weights), new FitLabels(data.Ids, data.ValueNames));
    }

    private double Lambda(ParseResult parsed) => parsed.Number(_lambda, "a number that is 0 or more", lambda => lambda >= 0)!.Value;
}
