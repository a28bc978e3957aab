using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>Areas as shapes, with a line where two regions meet.</summary>
internal sealed class MapForm : Form
{
    private const int ProbeScale = 4;
    private readonly PointF[][][] _rings;
    private readonly List<Border> _borders = [];

    private MapForm(int[] markOfVertex, PointF[][][] rings, float height)
        : base(markOfVertex)
    {
        (_rings, Height) = (rings, height);
        FindBorders();
    }

    public override string Kind => "map";

    public override float Height { get; }

    public override (RectangleF Area, Bitmap Marks)? HitMap => null;

    /// <summary>A map with too many areas for shapes becomes pixels.</summary>
    public static Form Of(JoinedMap map, int vertexCount, int detail)
    {
        var outlines = Array.ConvertAll(map.Layer.Shapes, shape => Contiguity.Rings(shape).ToArray());
        var corners = outlines.SelectMany(rings => rings).SelectMany(ring => ring);
        bool? degrees = map.Layer.IsScreen ? false : map.Layer.IsDegrees;
        var projection = new Projection(corners.Select(corner => (corner.X, corner.Y)), degrees, map.Layer.IsScreen, 2);
        bool asShapes = outlines.Length <= detail / 12;

        // Snapping to a grid drops detail that no one could see, and leaves shared sides shared.
        float grid = asShapes && corners.Count() > 400_000 ? 0.5f : 0.05f;
        var rings = new List<PointF[]>?[vertexCount];
        for (int feature = 0; feature < outlines.Length; feature++)
        {
            foreach (var ring in outlines[feature])
                (rings[map.VertexOfFeature[feature]] ??= [])
                    .Add(Snap(ring.Select(corner => projection[corner.X, corner.Y]), grid));
        }

        int absent = rings.Count(list => list is null);
        string caption = absent > 0 ? $"Not shown: {Phrase.Count(absent, "row")} with no area on the map." : "";
        if (!asShapes)
            return AsPixels(rings, projection.Height, detail, caption);
        int[] marks = Compact([.. rings.Select((list, vertex) => list is null ? -1 : vertex)]);
        return new MapForm(marks, [.. rings.OfType<List<PointF[]>>().Select(list => list.ToArray())],
            projection.Height)
        { Caption = caption };
    }

    public override void Draw(ICanvas canvas, Layer layer, Palette palette, Layer extent)
    {
        for (int mark = 0; mark < _rings.Length; mark++)
            canvas.Shape(mark, _rings[mark], palette.ColourOf(layer.Values[mark]));
        if (layer.Regions is not { } regions)
            return;
        var between = _borders.Where(border => regions[border.One] != regions[border.Other]);
        canvas.Lines(between.Select(border => border.Line.ToArray()), _rings.Length > 500 ? 0.5f : 1.2f, Palette.White);
    }

    private static PointF[] Snap(IEnumerable<PointF> ring, float grid)
    {
        var kept = new List<PointF>();
        foreach (var point in ring.Select(point =>
            new PointF(MathF.Round(point.X / grid) * grid, MathF.Round(point.Y / grid) * grid)))
        {
            if (kept.Count == 0 || kept[^1] != point)
                kept.Add(point);
        }

        return [.. kept];
    }

    private static RasterForm AsPixels(List<PointF[]>?[] rings, float height, int detail, string caption)
    {
        float scale = rings.Length <= detail ? 2 : MathF.Sqrt(detail / (Width * height));
        var pixels = new Bitmap((int)Math.Ceiling(Width * scale), (int)Math.Ceiling(height * scale), -1);
        for (int vertex = 0; vertex < rings.Length; vertex++)
            pixels.Fill([.. rings[vertex] ?? []], default, scale, vertex);

        // An area that holds no pixel's centre is averaged into the pixel at its first corner.
        int[] owner = [.. rings.Select(_ => -1)];
        foreach (int vertex in pixels.Pixels.Where(vertex => vertex >= 0))
            owner[vertex] = vertex;
        for (int vertex = 0; vertex < rings.Length; vertex++)
        {
            if (owner[vertex] >= 0 || rings[vertex] is not [[var corner, ..], ..])
                continue;
            ref int pixel = ref pixels.Pixels[((int)(corner.Y * scale) * pixels.Width) + (int)(corner.X * scale)];
            owner[vertex] = pixel = pixel < 0 ? vertex : pixel;
        }

        int[] marks = Compact(owner);
        for (int i = 0; i < pixels.Pixels.Length; i++)
            pixels.Pixels[i] = pixels.Pixels[i] < 0 ? -1 : marks[pixels.Pixels[i]];
        return new RasterForm("map", marks, pixels,
            new SizeF(Width, height))
        { Caption = $"Areas smaller than a pixel are averaged. {caption}" };
    }

    /// <summary>The neighbour across a side is the area with the same side, or else the one just beyond its middle.</summary>
    private void FindBorders()
    {
        var owners = new Dictionary<(PointF, PointF), (int First, int Last)>();
        var probe = new Bitmap((int)Width * ProbeScale, (int)Height * ProbeScale, -1);
        for (int mark = 0; mark < _rings.Length; mark++)
        {
            probe.Fill(_rings[mark], default, ProbeScale, mark);
            foreach (var (from, to) in Sides(mark))
                owners[Key(from, to)] = (owners.TryGetValue(Key(from, to), out var known) ? known.First : mark, mark);
        }

        for (int mark = 0; mark < _rings.Length; mark++)
        {
            foreach (var (from, to) in Sides(mark))
            {
                var (first, last) = owners[Key(from, to)];
                int other = first == last ? Beyond(from, to, mark) : last;
                if (other == mark || other < 0)
                    continue;
                if (_borders is [.., var open] && (open.One, open.Other, open.Line[^1]) == (mark, other, from))
                    open.Line.Add(to);
                else
                    _borders.Add(new Border(mark, other, [from, to]));
            }
        }

        static (PointF, PointF) Key(PointF a, PointF b) => (a.X, a.Y).CompareTo((b.X, b.Y)) < 0 ? (a, b) : (b, a);

        int Beyond(PointF from, PointF to, int mark)
        {
            float x = (from.X + to.X) / 2 * ProbeScale, y = (from.Y + to.Y) / 2 * ProbeScale,
                length = float.Hypot(to.X - from.X, to.Y - from.Y);
            float acrossX = 1.5f * (from.Y - to.Y) / length, acrossY = 1.5f * (to.X - from.X) / length;
            int left = probe[(int)(x + acrossX), (int)(y + acrossY)], right = probe[(int)(x - acrossX), (int)(y - acrossY)];
            return left == mark ? right : right == mark ? left : -1;
        }
    }

    private IEnumerable<(PointF From, PointF To)> Sides(int mark) => _rings[mark].SelectMany(ring => ring.Zip(ring.Skip(1)));

    private sealed record Border(int One, int Other, List<PointF> Line);
}
