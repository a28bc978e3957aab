namespace DistributedGfl.Cli;

/// <summary>The options that name an earlier fit to start from.</summary>
internal sealed class WarmStartFlags(Command command)
{
    private readonly Option<string> _fit =
        command.Text("--warm-start", "FILE", "An earlier fit to start from. It changes the time, and not the optimum");
    private readonly Option<string> _duals =
        command.Text("--warm-duals", "FILE", "That fit's --duals, with which the start helps far more");

    public string?[] Inputs(ParseResult parsed) => [parsed.GetValue(_fit), parsed.GetValue(_duals)];

    /// <summary>Vertices and edges are found by their ids, so the data and the graph may have changed since.</summary>
    public WarmStart? Read(ParseResult parsed, Problem problem, IdIndex ids, ReadOptions options)
    {
        if (parsed.GetValue(_fit) is not { } path)
            return parsed.GetValue(_duals) is null
                ? null
                : throw new InputException("--warm-duals goes with the fit of the same solve. Name that with --warm-start.");
        var (fit, width) = (FitFile.Read(path, options), problem.Width);
        if (fit.Columns.Length != width)
            throw InputException.In(path, $"the fit has the columns {Phrase.List(fit.Columns)}, but this one will have {width}. "
                + "Start from a fit of the same model.");
        var match = IdMatch.Of(fit.Ids, ids);
        if (match.Matched == 0)
            throw InputException.In(path, $"none of the ids, such as {Phrase.List(fit.Ids.All(), 3)}, is in the data. "
                + "Start from a fit on the same graph.");
        if (match.Matched < ids.Count)
            options.Note($"{path}: no start for {Phrase.Count(ids.Count - match.Matched, "id")}.");
        double[] values = new double[ids.Count * width];
        Array.Fill(values, double.NaN);
        for (int row = 0; row < fit.Ids.Count; row++)
        {
            if (match.VertexOf[row] >= 0)
                Array.Copy(fit.Values, row * width, values, match.VertexOf[row] * width, width);
        }

        return parsed.GetValue(_duals) is { } duals ? WithDuals(values, duals, problem, ids, options) : new WarmStart(values);
    }

    /// <summary>The file does not say its lambda, but the fullest edge shows it.</summary>
    private static WarmStart WithDuals(double[] values, string path, Problem problem, IdIndex ids, ReadOptions options)
    {
        var (table, width) = (Table.Open(path, FitFile.Reading(options), "source", "target"), problem.Width);
        if (table.Columns.Length != width + 2 || table.Find("source") != 0 || table.Find("target") != 1)
            throw InputException.In(path, $"the columns are {Phrase.List(table.Columns)}, not source, target and {width} of duals. "
                + "Give a file that --duals wrote.");
        var places = problem.Graph.Edges.Index().ToDictionary(edge => (edge.Item.Source, edge.Item.Target), edge => edge.Index);
        NumberColumn[] columns = [.. Enumerable.Range(2, width).Select(column => new NumberColumn(table, column))];
        double[] duals = new double[problem.Graph.EdgeCount * width];
        double lambda = 0;
        using var rows = table.Open();
        while (rows.Next())
        {
            int source = ids.Find(rows[0]), target = ids.Find(rows[1]);
            if (!places.Remove((Math.Min(source, target), Math.Max(source, target)), out int e))
                continue;
            double square = 0, largest = 0, weight = problem.Graph.List[e].Weight;
            for (int k = 0; k < width; k++)
            {
                double cell = columns[k].Read(rows);
                double dual = duals[(e * width) + k] = double.IsNaN(cell) ? 0 : source < target ? cell : -cell;
                (square, largest) = (square + (dual * dual), Math.Max(largest, Math.Abs(dual)));
            }

            lambda = weight > 0 ? Math.Max(lambda, (problem.Model.Norm == EdgeNorm.L1 ? largest : Math.Sqrt(square)) / weight) : lambda;
        }

        if (places.Count > 0)
            options.Note($"{path}: no dual for {Phrase.Count(places.Count, "edge")}.");
        bool anyCut = problem.Graph.Edges.Any(edge =>
            !values.AsSpan(edge.Source * width, width).SequenceEqual(values.AsSpan(edge.Target * width, width)));
        return new WarmStart(values) { Duals = duals, Lambda = anyCut ? lambda : 0 };
    }
}
