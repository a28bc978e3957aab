namespace DistributedGfl.Structured;

/// <summary>Trend filtering: a fit that is piecewise linear, quadratic and so on, in place of piecewise constant.</summary>
public static class TrendFilter
{
    /// <summary>
    /// Solves a problem with its differences along edges replaced by differences of <paramref name="order"/> + 1, in this process.
    /// </summary>
    /// <param name="problem">A problem with the squared loss. A graph made by <see cref="Graph.Chain"/> has no penalty at its ends.</param>
    /// <param name="order">From 0, which is the problem itself, to 5.</param>
    /// <param name="options">When to stop, and the most threads.</param>
    /// <param name="progress">Hears of each check of the gap.</param>
    /// <param name="cancellationToken">Ends the solve with the best fit so far.</param>
    /// <exception cref="ArgumentException">The order, the loss or the options do not suit trend filtering.</exception>
    public static Solution Solve(
        Problem problem,
        int order,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(problem);
        if (Differences.Checked(order) == 0)
            return Solver.Solve(problem, options, progress, cancellationToken);
        if (problem.Model.Loss != Loss.Squared)
            throw new ArgumentException($"Trend filtering takes the squared loss, and not the {problem.Model.Loss} loss.", nameof(problem));
        int width = problem.Width, length = problem.Graph.VertexCount * width, together = problem.Model.Norm == EdgeNorm.L1 ? 1 : width;
        using var loop = new GapLoop(options, 8L * length, progress, cancellationToken);
        var matrix = Differences.Widen(Differences.Of(problem.Graph, order), width);
        var cells = Cells(problem.Rows).ToArray();
        var design = SparseMatrix.Of(cells.Length, length, cells.Select((cell, row) => (row, cell.Place, cell.Root)));
        var composite = PenaltyRows.Of(matrix, row => row / together, Require.Strength(problem.Lambda, "lambda"), problem.Model.Sparsity)
            .Join(design, Array.ConvertAll(cells, cell => cell.Root * cell.Value), loop);
        var (outcome, fit) = loop.Run(length, problem.Lambda, new InteriorPoint(composite, Start(cells, length, width)));
        if (problem.Model.Sparsity == 0)
            BlankUnobserved((SparseMatrix)composite.Structure, design, fit);
        return GapLoop.Solution(outcome, fit, problem.Graph.VertexCount, problem.Graph);
    }

    /// <summary>Each number that was observed, with its place in the fit and the root of its weight.</summary>
    private static IEnumerable<(int Place, double Root, double Value)> Cells(Losses.Rows rows)
    {
        for (int v = 0; v < rows.VertexCount; v++)
        {
            for (int cell = rows.Start(v) * rows.Columns; cell < rows.Start(v + 1) * rows.Columns; cell++)
            {
                if (rows.Weight(cell / rows.Columns) is > 0 and var weight && !double.IsNaN(rows.Cells[cell]))
                    yield return ((v * rows.Columns) + (cell % rows.Columns), Math.Sqrt(weight), rows.Cells[cell]);
            }
        }
    }

    /// <summary>The data, with some observation of the same column where there is none.</summary>
    private static double[] Start((int Place, double Root, double Value)[] cells, int length, int width)
    {
        double[] any = new double[width];
        Array.ForEach(cells, cell => any[cell.Place % width] = cell.Value);
        double[] start = [.. Enumerable.Range(0, length).Select(place => any[place % width])];
        Array.ForEach(cells, cell => start[cell.Place] = cell.Value);
        return start;
    }

    /// <summary>A value that no difference connects to an observation is not known.</summary>
    private static void BlankUnobserved(SparseMatrix penalty, SparseMatrix design, double[] fit)
    {
        int[] part = new int[fit.Length];
        var sets = new Graphs.DisjointSets(part);
        foreach (var run in penalty.Entries().Where(entry => entry.Value != 0)
            .Select(entry => (entry.Column, First: FirstColumn(entry.Row))))
            sets.Join(run.Column, run.First);
        double[] observed = new Face(part, sets.Number()).Sum(design.ColumnSquares());
        for (int place = 0; place < fit.Length; place++)
            fit[place] = observed[part[place]] > 0 ? fit[place] : double.NaN;

        int FirstColumn(int row) => penalty.ColumnsOf(row)[penalty.ValuesOf(row).IndexOfAnyExcept(0.0)];
    }
}
