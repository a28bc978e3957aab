using DistributedGfl.Losses;
using DistributedGfl.Selection;

namespace DistributedGfl.Cli;

/// <summary>Makes a problem of a table's rows, says what is missing or repeated in them, and refuses impossible ones by line.</summary>
internal static class ModelRows
{
    public static Problem ToProblem(Dataset data, int[] columns, double[]? weights, double lambda, Model model, Terminal terminal)
    {
        var rows = data.Rows;
        double[] cells = rows.Interleave(columns);
        for (int row = 0; row < weights?.Length; row++)
        {
            if (!double.IsNaN(weights[row]))
                continue;
            weights[row] = Array.Exists(data.ValueColumns, column => !double.IsNaN(rows[column][row]))
                ? throw rows.Fault(row, "the weight is missing. Fill it in, or write 0 to leave the row out.")
                : 0;
        }

        int[]? vertices = data.HasOneRowPerVertex ? null : rows.VertexOfRow ?? [.. Enumerable.Range(0, rows.RowCount)];
        try
        {
            var problem = new Problem(data.Graph, new Observations(columns.Length, cells, vertices, weights), lambda, model);
            if (problem.HasMissingCells && model.Loss is not ResidualLoss && new RowLosses(problem).Observations == 0)
                throw InputException.In(
                    rows.Table.Name, "there is nothing to fit: every row lacks a value. Fill some in, or choose other columns.");
            Count(data, problem, terminal);
            return problem;
        }
        catch (RowException e)
        {
            throw rows.Fault(e.Row, $"the row of {Phrase.Quote(data.Ids[data.VertexOf(e.Row)])} {e.Fault}. "
                + "Correct it, or write NA for its value.");
        }
        catch (ArgumentException e)
        {
            throw InputException.In(rows.Table.Name, char.ToLowerInvariant(e.Message[0]) + e.Message[1..], e);
        }
    }

    private static void Count(Dataset data, Problem problem, Terminal terminal)
    {
        var (rows, name) = (data.Rows, data.Rows.Table.Name);
        if (problem.HasMissingCells)
            terminal.Note($"{name}: {Phrase.Count(problem.Rows.Cells.Count(double.IsNaN), "missing value")}; "
                + "the neighbours fill in for them.");
        if (problem.Rows.Weights is { } weights && weights.AsSpan().Count(0.0) is > 0 and var unweighted)
            terminal.Note($"{name}: {Phrase.Count(unweighted, "row")} of weight 0, read as missing.");
        if (rows.RowCount > rows.VertexCount)
            terminal.Note($"{name}: {Phrase.Count(rows.RowCount - rows.VertexCount, "row")} with a repeated id, "
                + "read as further observations of it.");
    }
}
