using System.Runtime.CompilerServices;
using DistributedGfl.Graphs;
using DistributedGfl.Losses;
using DistributedGfl.Regressions;

namespace DistributedGfl.Selection;

/// <summary>The degrees of freedom of a fit: the sum of the derivatives of the fitted observations by the observed ones.</summary>
internal static class Freedom
{
    public static double Of(Problem problem, RowLosses data, Solution solution, int seed)
    {
        var loss = problem.Model.Loss;
        bool separable = problem.Width == 1 || problem.Model.Norm == EdgeNorm.L1;
        if (!separable && (loss.IsQuadratic || loss is LeastSquares or LogisticLoss))
            return new Sensitivity(problem, data, solution).Trace(seed);
        double count = 0;
        for (int k = 0; k < problem.Width; k++)
            count += FreeLevels(
                problem, data, solution, k, separable && problem.Width > 1 ? LevelSets(problem.Graph, solution, k) : solution.Regions.Span);
        return Math.Min(count, data.Observations);
    }

    /// <summary>The regions in which coordinate k has data, and is not held at zero by the sparsity.</summary>
    [MethodImpl(Hot.Loop)]
    private static int FreeLevels(Problem problem, RowLosses data, Solution solution, int k, ReadOnlySpan<int> regions)
    {
        bool[] free = new bool[regions.Length];
        var values = solution.Values.Span;
        for (int v = 0; v < regions.Length; v++)
        {
            if (problem.Model.Sparsity > 0 && values[(v * problem.Width) + k] == 0)
                continue;
            for (int row = data.Rows.Start(v); !free[regions[v]] && row < data.Rows.Start(v + 1); row++)
                free[regions[v]] = problem.Model.Loss is ResidualLoss ? data.Cell(row, k).Mass > 0 : data.Count(row) > 0;
        }

        return free.AsSpan().Count(true);
    }

    private static int[] LevelSets(Graph graph, Solution solution, int k)
    {
        int[] labels = new int[graph.VertexCount];
        var sets = new DisjointSets(labels);
        var values = solution.Values.Span;
        foreach (var (source, target, _) in graph.Edges)
        {
            if (values[(source * solution.Width) + k] == values[(target * solution.Width) + k])
                sets.Join(source, target);
        }

        sets.Number();
        return labels;
    }
}
