using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>What a panel shows for each mark.</summary>
/// <param name="Values">The mean over the mark's vertices, or NaN.</param>
/// <param name="Regions">The region of the mark's first vertex, or null in a panel of data.</param>
/// <param name="Ranges">The least and the greatest value of each mark.</param>
internal sealed record Layer(double[] Values, int[]? Regions, (double Low, double High)[] Ranges);

/// <summary>A way to show values on a graph. It draws marks, each of which stands for one vertex or summarises several.</summary>
internal abstract class Form
{
    public const float Width = 580;

    /// <param name="markOfVertex">The mark of each vertex, or -1 if it is not shown. Marks are numbered from 0 without
    /// gaps.</param>
    protected Form(int[] markOfVertex)
    {
        MarkOfVertex = markOfVertex;
        Sizes = new int[markOfVertex.Max() + 1];
        FirstVertices = new int[Sizes.Length];
        for (int vertex = markOfVertex.Length - 1; vertex >= 0; vertex--)
        {
            if (markOfVertex[vertex] is >= 0 and var mark)
                (FirstVertices[mark], Sizes[mark]) = (vertex, Sizes[mark] + 1);
        }
    }

    public int[] MarkOfVertex { get; }

    public int[] FirstVertices { get; }

    /// <summary>How many vertices each mark stands for.</summary>
    public int[] Sizes { get; }

    /// <summary>"map", "points", "image" or "series".</summary>
    public abstract string Kind { get; }

    public abstract float Height { get; }

    /// <summary>What the reader must know of how the picture was made.</summary>
    public string Caption { get; init; } = "";

    /// <summary>The mark under each pixel of an area of the panel, or null if marks are shapes that know their numbers.</summary>
    public abstract (RectangleF Area, Bitmap Marks)? HitMap { get; }

    /// <summary>Chooses the form that suits a graph.</summary>
    /// <param name="data">The input.</param>
    /// <param name="detail">About how many marks there may be.</param>
    public static Form For(Dataset data, int detail)
    {
        var graph = data.Graph;
        if (data.Map is { } map && Array.Exists(map.Layer.Shapes, shape =>
            shape is { Dimension: NetTopologySuite.Geometries.Dimension.Surface, IsEmpty: false }))
            return MapForm.Of(map, graph.VertexCount, detail);
        if (data.Points is { Dimension: >= 2 } points)
            return PointRaster.Of(points, detail);
        if (graph.Shape?.Where(length => length > 1).ToArray() is { Length: >= 2 } shape)
            return RasterForm.OfGrid(shape, detail);
        if (graph.Shape is not null || graph.Edges.All(edge => edge.Target == edge.Source + 1))
            return new SeriesForm(data.Ids);
        return PointRaster.Of(GraphLayout.Of(graph), detail,
            "The graph has no coordinates, so vertices are placed by their distances along it.");
    }

    public Layer Summarise(double[] values, ReadOnlySpan<int> regions)
    {
        double[] sums = new double[Sizes.Length];
        int[] known = new int[Sizes.Length];
        var ranges = new (double Low, double High)[Sizes.Length];
        Array.Fill(ranges, (double.NaN, double.NaN));
        for (int vertex = 0; vertex < values.Length; vertex++)
        {
            if (MarkOfVertex[vertex] is not (>= 0 and var mark) || values[vertex] is not (not double.NaN and var value))
                continue;
            (sums[mark], known[mark]) = (sums[mark] + value, known[mark] + 1);
            ranges[mark] = (double.MinNumber(ranges[mark].Low, value), double.MaxNumber(ranges[mark].High, value));
        }

        int[]? ofMark = regions.IsEmpty ? null : new int[Sizes.Length];
        for (int mark = 0; mark < sums.Length; mark++)
        {
            sums[mark] /= known[mark];
            ofMark?[mark] = regions[FirstVertices[mark]];
        }

        return new Layer(sums, ofMark, ranges);
    }

    /// <summary>
    /// Draws one panel. A form with axes takes their range from <paramref name="extent"/>, which both panels share.
    /// </summary>
    public abstract void Draw(ICanvas canvas, Layer layer, Palette palette, Layer extent);

    /// <summary>Numbers the keys that are not negative from 0, in the order of their first use.</summary>
    protected internal static int[] Compact(int[] keys)
    {
        var numbers = new Dictionary<int, int>();
        return Array.ConvertAll(keys, key => key < 0 ? -1 : numbers.TryAdd(key, numbers.Count)
            ? numbers.Count - 1
            : numbers[key]);
    }
}
