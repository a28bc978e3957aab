namespace DistributedGfl.Structured;

/// <summary>A regression on all rows or on some, which chooses the schemes that suit its penalty.</summary>
internal sealed class RegressionRun
{
    /// <summary>A penalty matrix on which alternating linearization needs more steps than this is ill-conditioned.</summary>
    private const int StepsBeforeInteriorPoint = 200;

    private readonly Regression _regression;
    private readonly GapLoop _loop;
    private readonly SelectedRows? _selected;

    /// <param name="regression">The problem.</param>
    /// <param name="kept">1 for each row to fit and 0 for the others, or null for all.</param>
    /// <param name="loop">Runs the schemes.</param>
    public RegressionRun(Regression regression, double[]? kept, GapLoop loop)
    {
        (_regression, _loop) = (regression, loop);
        int rows = regression.Design.RowCount;
        if (kept is not null || regression.Intercept)
            _selected = new SelectedRows(regression.Design, kept ?? Vectors.Filled(rows, 1), regression.Intercept);
        Response = _selected?.Project(regression.Response, new double[rows]) ?? regression.Response;
    }

    public LinearOperator Design => _selected ?? _regression.Design;

    public double[] Response { get; }

    public RegressionFit Solve(double lambda, double[]? start)
    {
        var (outcome, fit) = _loop.Run(Design.ColumnCount, lambda, Schemes(lambda, start ?? new double[Design.ColumnCount]));
        return new RegressionFit(
            GapLoop.Solution(outcome, fit, fit.Length, _regression.Penalty.Graph), _selected?.Mean(Errors(fit, 0)) ?? 0, []);
    }

    /// <summary>y - X b - intercept, on all rows.</summary>
    public double[] Errors(double[] fit, double intercept)
    {
        double[] predicted = new double[Design.RowCount];
        _regression.Design.Apply(fit, predicted, _loop.Team);
        return [.. _regression.Response.Zip(predicted, (y, p) => y - p - intercept)];
    }

    /// <summary>The problem of a graph's penalty or the lasso, which is that of no edges with more sparsity.</summary>
    public Composite OnGraph(double lambda)
    {
        var graph = _regression.Penalty.Graph;
        var differences = new GraphDifferences(graph ?? Graph.FromEdges(Design.ColumnCount, [], []), 1, _loop.Team);
        return new Composite(
            Design,
            Response,
            differences,
            RowGroups.Planes(differences.RowCount),
            lambda,
            _regression.Sparsity + (graph is null ? lambda : 0),
            _loop);
    }

    private IEnumerable<IScheme> Schemes(double lambda, double[] start)
    {
        var (penalty, published) = (_regression.Penalty, _regression.Method == RegressionMethod.Alin);
        if (penalty.Matrix is null)
        {
            var problem = OnGraph(lambda);
            var proximal = new GraphProximal(problem);
            yield return published
                ? new AlternatingLinearization(problem, proximal, start, int.MaxValue)
                : new FaceNewton(problem, proximal, start);
            yield break;
        }

        var stacked = PenaltyRows.Of(penalty.Matrix, row => penalty.Groups?[row] ?? row, lambda, _regression.Sparsity)
            .Join(Design, Response, _loop);
        var linearization = new AlternatingLinearization(
            stacked, new BlockAscent(stacked), start, published ? int.MaxValue : StepsBeforeInteriorPoint);
        yield return linearization;
        yield return new InteriorPoint(stacked, linearization.Centre.Point);
    }
}
