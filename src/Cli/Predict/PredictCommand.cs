using DistributedGfl.Prediction;

namespace DistributedGfl.Cli;

/// <summary>gfl predict: carries a fit over to new vertices, and a regression over to new rows.</summary>
internal sealed class PredictCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Gives each new vertex the weighted geometric median of its neighbours' fits. After a regression, it also predicts the
        response of each row of --values from its features.

        Examples:
          gfl predict --fit fit.csv --graph new-edges.csv
          gfl predict --fit fit.csv --graph knn:5 --known sold.csv --values for-sale.csv --coords latitude,longitude
        """;

    private readonly Option<string> _fit = command.Text("--fit", "FILE", "A fit that gfl solve wrote", required: true);
    private readonly Option<string> _graph =
        command.Text("--graph", "G", "A graph file with the edges of the new vertices, or knn:K with --known");
    private readonly Option<string> _values =
        command.Text("--values", "FILE", "The rows to predict [default: the graph's ids that the fit lacks]");
    private readonly Option<string> _known = command.Text("--known", "FILE", "For knn:K: the table that was fitted, with its coordinates");
    private readonly Option<string> _id = command.Text("--id", "COL", "The column of ids in those tables [default: one named id]");
    private readonly Option<string> _coords = command.Text("--coords", "X,Y", "For knn:K: the columns of coordinates in those tables");
    private readonly Option<string> _features =
        command.Text("--features", "A,B", "The columns of features [default: those that the fit names]");
    private readonly Option<string> _response =
        command.Text("--response", "COL", "A column of true responses, to report the error of the predictions");
    private readonly Option<string> _loss = command.Text("--loss", "squared|logistic|hinge",
        "The regression's loss: it predicts a value, a probability or a class [default: squared]");
    private readonly Option<string> _norm = command.Choice<EdgeNorm>("--norm", "The fit's norm on an edge [default: l2]");
    private readonly ReadFlags _read = new(command);
    private readonly OutputFlags _output = new(command, "The predictions, as .csv or .tsv [default: standard output]");

    public static Command Create(Terminal terminal)
    {
        var command = new Command("predict", Description);
        return command.Does(new PredictCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        var outputs = _output.Claim(parsed, Array.ConvertAll([_fit, _graph, _values, _known], parsed.GetValue), terminal);
        Outputs.Delimited(outputs.Fit);
        var (options, norm) = (_read.Read(parsed, terminal), (EdgeNorm)(parsed.Place(_norm) ?? 0));
        var loss = parsed.Place(_loss) switch { 1 => Loss.Logistic(), 2 => Loss.Hinge(), _ => Loss.Regression() };
        var fit = FitFile.Read(parsed.GetRequiredValue(_fit), options);
        string[]? features = Features(parsed, fit);
        var (vertices, table) = Join(parsed, fit,
            [.. features ?? [], .. parsed.GetValue(_response) is { } truth ? [truth] : Array.Empty<string>()], options);

        int width = fit.Columns.Length;
        double[] values = [.. fit.Values, .. new double[(vertices.Graph.VertexCount - fit.Ids.Count) * width]];
        bool[] known = [.. Enumerable.Range(0, vertices.Graph.VertexCount).Select(v =>
            v < fit.Ids.Count && values.AsSpan(v * width, width).ContainsAnyExcept(double.NaN))];
        if (new Neighbourhoods(vertices.Graph, width, norm).Spread(values, known) is > 0 and var far)
            terminal.Note($"{Phrase.Count(far, "vertex has", "vertices have")} only new neighbours, "
                + "and took the median of their predictions.");
        int empty = vertices.Rows.Count(row => !known[row.Vertex]);
        if (empty > 0)
            terminal.Note($"{Phrase.Count(empty, "row")} left empty: no path leads to a vertex with a fit.");
        double[]? responses = features is null ? null : Responses(loss, table!, features, row =>
            values.AsSpan(vertices.Rows[row].Vertex * width, width));
        outputs.WriteMain(stream => Write(new CsvWriter(stream, outputs.ExactIds, Outputs.SeparatorOf(outputs.Fit))));
        double error = parsed.GetValue(_response) is { } column
            ? Error(responses!, table![column], classes: parsed.Place(_loss) > 0)
            : double.NaN;
        if (outputs.Json)
            terminal.Print($"{{\"rows\": {vertices.Rows.Length}, \"empty\": {empty}, \"error\": {Summary.Json(error)}}}");
        return ExitCode.Success;

        void Write(CsvWriter csv)
        {
            csv.Row(["id", .. fit.Columns, .. responses is null ? [] : new[] { FitLabels.Unused("prediction", [.. fit.Columns]) }]);
            foreach (var (row, (id, vertex)) in vertices.Rows.Index())
            {
                csv.Id(vertices.Ids, id);
                foreach (double value in values.AsSpan(vertex * width, width))
                    csv.Number(value);
                if (responses is not null)
                    csv.Number(responses[row]);
                csv.EndRow();
            }

            csv.Flush();
            outputs.NoteGuarded(csv.Guarded);
        }
    }

    private static double[] Responses(Loss loss, TableData table, string[] features, Func<int, ReadOnlySpan<double>> coefficients)
    {
        double[] cells = table.Interleave(Array.ConvertAll(features, table.Table.Require));
        return [.. Enumerable.Range(0, table.RowCount).Select(row =>
            Predictor.Response(loss, coefficients(row), cells.AsSpan(row * features.Length, features.Length)))];
    }

    /// <summary>The mean squared error, or the share of wrong classes.</summary>
    private double Error(double[] responses, double[] truths, bool classes)
    {
        double[] errors = [.. responses.Zip(truths).Where(row => !double.IsNaN(row.First + row.Second))
            .Select(row => !classes ? Math.Pow(row.First - row.Second, 2) : row.First > 0.5 == row.Second > 0 ? 0 : 1)];
        double mean = errors.Sum() / errors.Length;
        terminal.Note($"the {(classes ? "share of wrong classes" : "mean squared error")} in "
            + $"{Phrase.Count(errors.Length, "row")} is {mean.ToString("G6", CultureInfo.InvariantCulture)}.");
        return mean;
    }

    /// <summary>The columns of features, or null if no response is to be predicted.</summary>
    private string[]? Features(ParseResult parsed, FitFile fit)
    {
        if (parsed.GetValue(_values) is null || !fit.Columns[^1].StartsWith(ModelFlags.Intercept, StringComparison.Ordinal))
        {
            return new[] { _features, _response, _loss }.FirstOrDefault(option => parsed.GetValue(option) is not null) is { } stray
                ? throw new InputException($"{stray.Name} needs --values, and a fit of a regression, "
                    + "whose last value is the intercept. Give both, or leave it out.")
                : null;
        }

        string[] features = parsed.GetValue(_features) is null ? fit.Columns[..^1] : parsed.Names(_features);
        return features.Length == fit.Columns.Length - 1
            ? features
            : throw new InputException($"--features names {Phrase.Count(features.Length, "column")}, "
                + $"but the fit has {Phrase.List(fit.Columns[..^1])}. Name one for each.");
    }

    private (NewVertices Vertices, TableData? Table) Join(ParseResult parsed, FitFile fit, string[] columns, ReadOptions options)
    {
        string? graph = parsed.GetValue(_graph), values = parsed.GetValue(_values);
        if (graph == "chain" || (graph is null && values is null))
            throw new InputException(
                "--graph must name the edges of the new vertices, or knn:K. To fill gaps in a series, solve it with NA in them.");
        var source = graph is null ? null : GraphSource.Open(graph, options);
        if (source?.Neighbours is not { } k)
        {
            var table = values is null ? null : Read(values, columns, placed: false).Rows;
            return (NewVertices.Named(fit, source, graph ?? values!, table, options), table);
        }

        if (values is null || parsed.GetValue(_known) is not { } known)
            throw new InputException(
                $"--graph {graph} needs the positions of both the new and the fitted vertices. Give --values and --known.");
        var (asked, fitted) = (Read(values, columns, placed: true), Read(known, [], placed: true));
        return (NewVertices.Nearest(fit, k, (fitted.Rows, fitted.Points!), (asked.Rows, asked.Points!), options), asked.Rows);

        (TableData Rows, PointSet? Points) Read(string path, string[] names, bool placed)
        {
            string[] coordinates = parsed.Names(_coords);
            var table = Table.Open(path, options, [.. names, .. coordinates, parsed.GetValue(_id) ?? "id"]);
            int[] position = !placed ? [] : coordinates.Length > 0 ? Array.ConvertAll(coordinates, table.Require)
                : PointSet.FindColumns(table) ?? throw InputException.In(table.Name, $"--graph {graph} needs positions. "
                    + $"Give --coords X,Y with columns from {Phrase.List(table.Columns)}.");
            var rows = TableData.Read(table, parsed.GetValue(_id) is { } id ? table.Require(id) : table.Find("id"),
                [.. names.Select(table.Require).Union(position)]);
            return (rows, placed ? PointSet.Of(rows, position, options) : null);
        }
    }
}
