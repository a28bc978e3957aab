using DistributedGfl.Structured;

namespace DistributedGfl.Cli;

/// <summary>gfl regress: a regression whose coefficients are fused along a graph, or penalised by any sparse matrix.</summary>
internal sealed class RegressCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Fits the coefficients b of a regression under a structured penalty.

          minimise  1/2 ||y - X b||^2  +  lambda ||R b||_1  +  sparsity ||b||_1

        R is the differences along --graph, or --penalty; with neither it is the identity, which is the lasso.

        Example:
          gfl regress --design X.csv --response y.csv --graph chain --lambda 0.1
        """;

    private const string InterceptName = "(intercept)";

    private readonly Option<string> _design =
        command.Text("--design", "FILE", "X: a table with a column for each coefficient, or a sparse .mtx", required: true);
    private readonly Option<string> _response =
        command.Text("--response", "FILE", "y: a table with a row for each row of X", required: true);
    private readonly Option<string> _column = command.Text("--column", "COL", "The column of the response, if its table has several");
    private readonly Option<string> _graph =
        command.Text("--graph", "G", "A graph on the columns of X: a file; chain; grid:RxC or grid:AxBxC");
    private readonly OrderFlag _order = new(command);
    private readonly Option<string> _penalty =
        command.Text("--penalty", "R.mtx", "R as a Matrix Market file, with a column for each column of X");
    private readonly Option<string> _groups =
        command.Text("--groups", "FILE", "A label for each row of R. Each group adds its Euclidean length");
    private readonly Option<bool> _intercept = command.Switch("--intercept", "Fits a constant too, with no penalty");
    private readonly StructuredFlags _common = new(command, "The strength of the penalty, or cv to choose it by cross-validation",
        "The coefficients, as .csv or .tsv [default: standard output]");
    private readonly Option<string> _folds = command.Text("--folds", "K", "For --lambda cv: the number of folds [default: 5]");
    private readonly Option<string> _scores =
        command.Text("--scores", "FILE", "For --lambda cv: a CSV file of each lambda's error on held-out rows");
    private readonly Option<string> _method =
        command.Choice<RegressionMethod>("--method", "alin is alternating linearization as published [default: auto]");
    private readonly Option<bool> _exactIds = OutputFlags.ExactIds(command);
    private readonly ReadFlags _read = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("regress", Description);
        return command.Does(new RegressCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        string design = parsed.GetRequiredValue(_design), response = parsed.GetRequiredValue(_response);
        var run = _common.Begin(
            parsed, terminal, design, response, parsed.GetValue(_graph), parsed.GetValue(_penalty), parsed.GetValue(_groups));
        double? lambda = _common.LambdaText(parsed) == "cv" ? null : _common.Lambda(parsed);
        var (folds, method, scores) =
            (parsed.Whole(_folds, 2), parsed.Chosen<RegressionMethod>(_method), run.Outputs.Claim(parsed, _scores));
        Outputs.Delimited(run.Outputs.Fit);
        Refuse(lambda is not null && (folds is not null || scores is not null),
            "--folds and --scores belong to --lambda cv. Give that, or leave them out.");
        Refuse(parsed.GetValue(_graph) is not null && parsed.GetValue(_penalty) is not null,
            "--graph and --penalty both give the penalty. Leave one out.");
        Refuse(parsed.GetValue(_groups) is not null && parsed.GetValue(_penalty) is null,
            "--groups labels the rows of --penalty. Give that too.");
        Refuse(_order.Read(parsed) > 0 && parsed.GetValue(_graph) is null, "--order takes differences along --graph. Give that too.");

        var reading = run.Limit(_read.Read(parsed, terminal));
        var (matrix, names, rows) = RegressInputs.Design(design, reading);
        double[] observed = RegressInputs.Response(response, parsed.GetValue(_column), design, matrix.RowCount, rows, reading);
        var (penalty, edges) = ReadPenalty(parsed, names, design, reading with { Header = null });
        Refuse(lambda is null && (folds ?? 5) > matrix.RowCount, $"{design} has only {Phrase.Count(matrix.RowCount,
            "row")}. Give fewer --folds, or a number for --lambda.");
        var regression = new Regression(matrix, observed, penalty)
        {
            Sparsity = _common.Sparsity(parsed),
            Intercept = parsed.GetValue(_intercept),
            Method = method ?? default,
        };
        var fit = run.Solve(progress => lambda is { } given
            ? regression.Solve(given, run.Options, progress, terminal.Interrupt)
            : regression.CrossValidate(folds ?? 5, null, run.Options, progress, terminal.Interrupt));

        double[] values = [.. fit.Solution.Values.Span, fit.Intercept];
        run.WriteTable(["coefficient"], regression.Intercept ? names.All().Append(InterceptName) : names.All(),
            values, parsed.GetValue(_exactIds));
        Report(fit, scores, run.Options.Tolerance);
        return run.Conclude(fit.Solution, edges, regression.Intercept ? [new("intercept", Summary.Json(fit.Intercept))] : []);
    }

    private static void Refuse(bool wrong, string message)
    {
        if (wrong)
            throw new InputException(message);
    }

    private (Penalty Penalty, int Edges) ReadPenalty(ParseResult parsed, IdIndex names, string design, ReadOptions reading)
    {
        if (parsed.GetValue(_graph) is { } source)
        {
            var graph = GraphSource.Open(source, reading).On(names, design, reading);
            return (Penalty.Fused(graph, _order.Read(parsed)), graph.EdgeCount);
        }

        if (parsed.GetValue(_penalty) is not { } path)
            return (Penalty.Lasso, 0);
        var matrix = RegressInputs.Sparse(path, reading);
        if (matrix.ColumnCount != names.Count)
            throw InputException.In(path,
                $"it has {Phrase.Count(matrix.ColumnCount, "column")}, but {design} has {names.Count:N0}. Make the two agree.");
        int[] groups = parsed.GetValue(_groups) is { } labels ? RegressInputs.Groups(labels, path, matrix.RowCount, reading) : [];
        return (Penalty.FromMatrix(matrix, groups), matrix.RowCount);
    }

    private void Report(RegressionFit fit, OutputFile? file, double tolerance)
    {
        if (fit.Scores.Count(score => score.Gap > tolerance) is > 0 and var unproven)
            terminal.Note(
                $"for {Phrase.Count(unproven, "value")} of lambda a fold stopped short of the tolerance. --scores lists the gaps.");
        if (fit.Scores is [_, .., var last] && last.Lambda == fit.Solution.Lambda)
            terminal.Note("cross-validation chose the smallest lambda that it tried. A smaller one may predict better.");
        file?.Write(stream =>
        {
            using var csv = new CsvWriter(stream, separator: Outputs.SeparatorOf(file));
            csv.Row("lambda", "error", "standard_error", "gap");
            foreach (var (lambda, error, standardError, gap) in fit.Scores)
            {
                Array.ForEach([lambda, error, standardError, gap], csv.Number);
                csv.EndRow();
            }
        });
    }
}
