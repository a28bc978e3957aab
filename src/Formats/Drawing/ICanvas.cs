using System.Drawing;

namespace DistributedGfl.Formats;

internal enum TextAnchor
{
    Start,
    Middle,
    End,
}

/// <summary>What a picture is drawn on. Lengths are in pixels of the page, y grows downwards, and colours are 0xRRGGBB.</summary>
internal interface ICanvas
{
    /// <summary>Fills a mark's rings by the even-odd rule. The same number always comes with the same rings.</summary>
    void Shape(int number, PointF[][] rings, int colour);

    void Box(RectangleF box, int colour);

    void Dots(IEnumerable<PointF> centres, float radius, int colour);

    void Lines(IEnumerable<PointF[]> lines, float width, int colour);

    void Image(RectangleF box, Bitmap bitmap);

    /// <summary>Writes a line of text on a baseline.</summary>
    void Text(PointF at, string text, float size, int colour, TextAnchor anchor = TextAnchor.Start);

    /// <summary>Draws with the origin at the corner of a box.</summary>
    void Panel(string name, RectangleF box, Action draw);
}
