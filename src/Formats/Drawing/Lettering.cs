using System.Drawing;
using System.Numerics;
using SixLabors.Fonts;

namespace DistributedGfl.Formats;

/// <summary>Turns text into rings, in a font that is built in, so that a PNG is the same on a machine without fonts.</summary>
internal sealed class Lettering : IGlyphRenderer
{
    private const int StepsPerCurve = 6;
    private static readonly FontFamily Family = LoadFamily();
    private readonly List<PointF[][]> _glyphs = [];
    private readonly List<PointF[]> _rings = [];
    private readonly List<Vector2> _points = [];

    /// <summary>The rings of each glyph, with the origin at the start of the baseline, and the width of the text.</summary>
    public static (List<PointF[][]> Glyphs, float Width) Outline(string text, float size)
    {
        var font = Family.CreateFont(size);
        var lettering = new Lettering();
        var options = new TextOptions(font) { Dpi = 72 };

        // The foot of an H shows where the baseline is.
        TextRenderer.RenderTextTo(lettering, "H", options);
        options.Origin = new Vector2(0, -lettering._glyphs[0].SelectMany(ring => ring).Max(point => point.Y));
        lettering._glyphs.Clear();
        TextRenderer.RenderTextTo(lettering, text, options);
        return (lettering._glyphs, lettering._glyphs.SelectMany(glyph => glyph).SelectMany(ring => ring).Select(point =>
            point.X).DefaultIfEmpty().Max());
    }

    public bool BeginGlyph(in FontRectangle bounds, in GlyphRendererParameters parameters) => true;

    public void BeginFigure() => _points.Clear();

    public void MoveTo(Vector2 point) => _points.Add(point);

    public void LineTo(Vector2 point) => _points.Add(point);

    public void QuadraticBezierTo(Vector2 secondControlPoint, Vector2 point) =>
        CubicBezierTo(Vector2.Lerp(_points[^1], secondControlPoint, 2 / 3f), Vector2.Lerp(point, secondControlPoint, 2 / 3f),
            point);

    public void CubicBezierTo(Vector2 secondControlPoint, Vector2 thirdControlPoint, Vector2 point)
    {
        var start = _points[^1];
        for (int step = 1; step <= StepsPerCurve; step++)
        {
            float t = (float)step / StepsPerCurve, s = 1 - t;
            _points.Add((s * s * s * start) + (3 * s * s * t * secondControlPoint) + (3 * s * t * t * thirdControlPoint)
                + (t * t * t * point));
        }
    }

    public void EndFigure() => _rings.Add([.. _points.Select(point => new PointF(point))]);

    public void EndGlyph()
    {
        _glyphs.Add([.. _rings]);
        _rings.Clear();
    }

    public void BeginText(in FontRectangle bounds) => _rings.Clear();

    public void EndText() => _points.Clear();

    public TextDecorations EnabledDecorations() => TextDecorations.None;

    public void SetDecoration(TextDecorations textDecorations, Vector2 start, Vector2 end, float thickness) =>
        throw new NotSupportedException("No decorations are enabled.");

    private static FontFamily LoadFamily()
    {
        using var font = typeof(Lettering).Assembly.GetManifestResourceStream("OpenSans-Regular.ttf")!;
        return new FontCollection().Add(font, CultureInfo.InvariantCulture);
    }
}
