using DistributedGfl.Losses;
using DistributedGfl.Regressions;

namespace DistributedGfl.Selection;

/// <summary>
/// Differences between observations that mostly have the same true value: those of one vertex, or else of two neighbours. They give
/// the size of the noise, and with it the lambda at which fusing begins.
/// </summary>
internal sealed class Contrasts
{
    /// <summary>More than these add nothing to an estimate, so a large graph is sampled.</summary>
    private const int Plenty = 1 << 18;

    private readonly RowLosses _data;
    private readonly int _columns;

    /// <summary>Each difference over the standard deviation that it would have for a noise of 1.</summary>
    private readonly List<double> _sizes = [];

    public Contrasts(Problem problem, RowLosses data)
    {
        (_data, _columns) = (data, problem.Model.Loss is ResidualLoss ? problem.Width : 1);
        var (rows, edges) = (data.Rows, problem.Graph.List);
        for (int v = 0; rows.First is not null && v < rows.VertexCount; v++)
        {
            for (int row = rows.Start(v) + 1; row < rows.Start(v + 1); row++)
                Add(row - 1, row);
        }

        // Repeats hold no signal at all, so they stand alone where there are enough of them.
        bool repeatsSuffice = _sizes.Count >= Math.Max(20, rows.VertexCount / 4);
        for (int e = 0; !repeatsSuffice && e < edges.Count; e += 1 | (edges.Count / Plenty))
        {
            var (s, t, weight) = edges[e];
            if (weight > 0 && rows.Start(s) < rows.Start(s + 1) && rows.Start(t) < rows.Start(t + 1))
                Add(rows.Start(s), rows.Start(t));
        }

        int all = _sizes.Count;
        IsDiscrete = _sizes.RemoveAll(size => size == 0) > 0.15 * all;
        Noise = _sizes.Count == 0 ? 0 : IsDiscrete ? Math.Sqrt(_sizes.Sum(size => size * size) / all) : Trimmed(all);
        FirstLambda = Force(problem) / WeightedDegree(problem.Graph) is > 0 and < double.MaxValue and var lambda ? lambda : 1;
    }

    /// <summary>The standard deviation of the noise in a row of weight 1; 0 if nothing differs.</summary>
    public double Noise { get; }

    /// <summary>Whether many observations tie, as labels and small counts do. Their noise is then far from normal.</summary>
    public bool IsDiscrete { get; }

    /// <summary>About the lambda at which a vertex's edges pull as hard as its data.</summary>
    public double FirstLambda { get; }

    private static double WeightedDegree(Graph graph)
    {
        double total = 0;
        for (int e = 0; e < graph.EdgeCount; e++)
            total += graph.List[e].Weight;
        return 2 * total / Math.Min(graph.VertexCount, 2.0 * graph.EdgeCount);
    }

    private void Add(int left, int right)
    {
        for (int k = 0; k < _columns; k++)
        {
            var (a, b) = (_data.Cell(left, k), _data.Cell(right, k));
            if (a.Mass > 0 && b.Mass > 0)
                _sizes.Add(Math.Abs(a.Value - b.Value) / Math.Sqrt((1 / a.Mass) + (1 / b.Mass)));
        }
    }

    /// <summary>
    /// The root mean square of the differences within 2.5 standard deviations, starting from the median's estimate. Edges between
    /// regions fall outside. A normal variable cut off there keeps 0.91126 of its variance.
    /// </summary>
    private double Trimmed(int all)
    {
        _sizes.Sort();
        double noise = _sizes[_sizes.Count / 2] / 0.67449;
        for (int round = 0; round < 5; round++)
        {
            double sum = 0;
            int within = 0;
            for (; within < _sizes.Count && (within == 0 || _sizes[within] <= 2.5 * noise); within++)
                sum += _sizes[within] * _sizes[within];
            noise = Math.Sqrt(sum / (within + all - _sizes.Count) / 0.91126);
        }

        return noise;
    }

    /// <summary>The typical slope of a vertex's loss at its neighbour's fit. The slopes of its rows add up like noise.</summary>
    private double Force(Problem problem)
    {
        var (rows, loss) = (_data.Rows, problem.Model.Loss);
        double sum = 0, vertices = 0;
        for (int v = 0; v < rows.VertexCount; v++)
        {
            double square = 0;
            for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
            {
                for (int k = 0; k < _columns; k++)
                    square += _data.Cell(row, k).Mass is > 0 and var mass ? Math.Pow(mass * Slope(row, Noise / Math.Sqrt(mass)), 2) : 0;
            }

            (sum, vertices) = (sum + Math.Sqrt(square), vertices + (square > 0 ? 1 : 0));
        }

        return sum / vertices / (problem.Model.Norm == EdgeNorm.L1 ? Math.Sqrt(problem.Width) : 1);

        double Slope(int row, double residual) => loss switch
        {
            RegressionLoss => (loss is LeastSquares ? residual : 0.5) * Math.Sqrt(1 + Dense.Dot(rows[row][1..], rows[row][1..])),
            ResidualLoss { IsQuadratic: false } => loss.Parameter > 0 ? Math.Min(loss.Parameter, residual) : 1,
            _ => residual,
        };
    }
}
