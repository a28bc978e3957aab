using System.Drawing;
using System.Net;
using System.Text;
using static System.FormattableString;

namespace DistributedGfl.Formats;

/// <summary>Draws as SVG elements.</summary>
/// <param name="outlines">If given, it collects each shape's path, which the elements then only refer to.</param>
internal sealed class SvgCanvas(Dictionary<int, string>? outlines = null) : ICanvas
{
    private readonly StringBuilder _svg = new();

    /// <summary>Text that stays text in HTML and XML, without the control characters that XML forbids.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(c => char.IsControl(c) || c >= '\ufffe' ? ' ' : c)));

    /// <summary>A whole SVG element around some drawing.</summary>
    public static string Document(SizeF size, string title, string content) =>
        Invariant($"""<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size.Width} {size.Height}" role="img" """)
        + $"""aria-label="{Escape(title)}" font-family="'Open Sans', system-ui, sans-serif">{content}</svg>""";

    public static string Definitions(Dictionary<int, string> outlines) => "<defs>"
        + string.Concat(outlines.Select(outline => $"""<path id="m{outline.Key}" fill-rule="evenodd" d="{outline.Value}"/>"""))
        + "</defs>";

    public void Shape(int number, PointF[][] rings, int colour)
    {
        if (outlines is null)
        {
            Add($"""<path fill="{Hex(colour)}" stroke="{Hex(colour)}" stroke-width=".5" stroke-linejoin="round" """);
            Add($"""fill-rule="evenodd" d="{Path(rings)}"/>""");
            return;
        }

        if (!outlines.ContainsKey(number))
            outlines[number] = Path(rings);
        Add($"""<use href="#m{number}" color="{Hex(colour)}"/>""");
    }

    public void Box(RectangleF box, int colour) =>
        Add($"""<rect {Place(box)} fill="{Hex(colour)}" shape-rendering="crispEdges"/>""");

    public void Dots(IEnumerable<PointF> centres, float radius, int colour) =>
        Lines(centres.Select(centre => new[] { centre, centre }), 2 * radius, colour);

    public void Lines(IEnumerable<PointF[]> lines, float width, int colour)
    {
        Add($"""<path fill="none" stroke="{Hex(colour)}" stroke-width="{width}" stroke-linecap="round" stroke-linejoin="round" """);
        Add($"""d="{Path(lines)}"/>""");
    }

    public void Image(RectangleF box, Bitmap bitmap)
    {
        using var png = new MemoryStream();
        bitmap.WritePng(png);
        Add($"""<image {Place(box)} preserveAspectRatio="none" href="data:image/png;base64,{Convert.ToBase64String(png.ToArray())}"/>""");
    }

    public void Text(PointF at, string text, float size, int colour, TextAnchor anchor = TextAnchor.Start)
    {
        Add($"""<text x="{at.X:0.#}" y="{at.Y:0.#}" font-size="{size}" fill="{Hex(colour)}" """);
        Add($"""text-anchor="{anchor.ToString().ToLowerInvariant()}">{Escape(text)}</text>""");
    }

    public void Panel(string name, RectangleF box, Action draw)
    {
        Add($"""<svg class="panel {name}" {Place(box)} viewBox="0 0 {box.Width} {box.Height}">""");
        draw();
        _svg.Append("</svg>");
    }

    public override string ToString() => _svg.ToString();

    private static string Hex(int colour) => $"#{colour:x6}";

    private static string Place(RectangleF box) =>
        Invariant($"x=\"{box.X:0.##}\" y=\"{box.Y:0.##}\" width=\"{box.Width:0.##}\" height=\"{box.Height:0.##}\"");

    /// <summary>Steps between points that are rounded first, so that the errors do not add up.</summary>
    private static string Path(IEnumerable<PointF[]> lines)
    {
        var path = new StringBuilder();
        foreach (var line in lines)
        {
            long x = 0, y = 0;
            for (int i = 0; i < line.Length; i++)
            {
                (long nextX, long nextY) = ((long)Math.Round(line[i].X * 100), (long)Math.Round(line[i].Y * 100));
                path.Append(i == 0 ? 'M' : i == 1 ? 'l' : ' ');
                path.Append(CultureInfo.InvariantCulture, $"{(nextX - x) / 100.0} {(nextY - y) / 100.0}");
                (x, y) = (nextX, nextY);
            }
        }

        return path.ToString();
    }

    private void Add(FormattableString element) => _svg.Append(Invariant(element));
}
