using DistributedGfl.Graphs;
using DistributedGfl.Losses;

namespace DistributedGfl.Blocks;

/// <summary>
/// Under the l1 norm and a separable loss, coordinates do not affect each other. The block is then solved as a scalar one on a copy
/// of its graph for each coordinate, which opens the direct algorithms and the exact finish to it.
/// </summary>
internal sealed class Coordinates(Block block, SolveSettings settings)
{
    private readonly int _width = settings.Width;

    public Block Apart()
    {
        var (edges, border, count) = (block.Edges, block.Border, block.VertexCount);
        int total = edges.Count * _width;
        var copies = new EdgeList(new int[total], new int[total], edges.Weights is null ? null : new double[total], total);
        int[] ends = new int[border.Count * _width];
        double[]? borderWeights = border.Weights is null ? null : new double[ends.Length];
        for (int k = 0; k < _width; k++)
        {
            for (int e = 0, copy = k * edges.Count; e < edges.Count; e++, copy++)
            {
                (copies.Sources[copy], copies.Targets[copy]) = ((k * count) + edges.Sources[e], (k * count) + edges.Targets[e]);
                copies.Weights?[copy] = edges.Weights![e];
            }

            for (int c = 0; c < border.Count; c++)
            {
                ends[(c * _width) + k] = (k * count) + border.Vertices[c];
                borderWeights?[(c * _width) + k] = border.Weights![c];
            }
        }

        var shared = new Border(border.Neighbours, Array.ConvertAll(border.First, first => first * _width), ends, borderWeights);
        return new Block(block.Index, count * _width, null, copies, shared, [], RowsApart())
        {
            Start = block.Start is not { } start ? null : start with
            {
                Values = Transposed(start.Values, count, _width),
                Flow = start.Flow is null ? null : Transposed(start.Flow, edges.Count, _width),
            },
        };
    }

    /// <summary>The fit and the flow of the scalar block, as those of the block itself.</summary>
    public (double[] Values, double[]? Flow) Together(BlockFit fit) =>
        (Transposed(fit.Values, _width, block.VertexCount), fit.Flow is null ? null : Transposed(fit.Flow, _width, block.Edges.Count));

    /// <summary>
    /// Transposes a matrix at the start of an array. What follows it is a border's flow, which has one order in both forms.
    /// </summary>
    private static double[] Transposed(double[] items, int rows, int columns)
    {
        double[] result = [.. items];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                result[(column * rows) + row] = items[(row * columns) + column];
        }

        return result;
    }

    private Rows RowsApart()
    {
        var rows = settings.Holdout?.Apply(block.Rows, block.GlobalIds) ?? block.Rows;
        int count = block.VertexCount;
        int[]? first = rows.First is null ? null : new int[(count * _width) + 1];
        double[]? weights = rows.Weights is null ? null : new double[rows.Cells.Length];
        for (int k = 0; k < _width; k++)
        {
            rows.Weights?.CopyTo(weights!, k * rows.Count);
            for (int v = 1; first is not null && v <= count; v++)
                first[(k * count) + v] = (k * rows.Count) + rows.Start(v);
        }

        return new Rows(first, 1, Transposed(rows.Cells, rows.Count, _width), weights);
    }
}
