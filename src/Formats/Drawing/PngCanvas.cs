using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>Draws into pixels, three times too large, and shrinks the result to smooth its edges.</summary>
internal sealed class PngCanvas(SizeF size) : ICanvas
{
    private const int Samples = 3;

    /// <summary>Sampled pixels to a pixel of the page. The file has 1.5 times the page's.</summary>
    private const float Scale = 1.5f * Samples;

    private readonly Bitmap _bitmap = new((int)(size.Width * Scale), (int)(size.Height * Scale), Palette.White);
    private PointF _origin;

    public void Shape(int number, PointF[][] rings, int colour) => Fill(rings, colour);

    public void Box(RectangleF box, int colour) =>
        Fill([[box.Location, new(box.Right, box.Top), new(box.Right, box.Bottom), new(box.Left, box.Bottom)]], colour);

    public void Dots(IEnumerable<PointF> centres, float radius, int colour)
    {
        SizeF[] rim =
            [.. Enumerable.Range(0, 16).Select(i => new SizeF(radius * float.CosPi(i / 8f), radius * float.SinPi(i / 8f)))];
        foreach (var centre in centres)
            Fill([Array.ConvertAll(rim, step => centre + step)], colour);
    }

    public void Lines(IEnumerable<PointF[]> lines, float width, int colour)
    {
        foreach (var (from, to) in lines.SelectMany(line => line.Zip(line.Skip(1))).Where(pair => pair.First != pair.Second))
        {
            var along = new SizeF(to.X - from.X, to.Y - from.Y);
            along *= width / 2 / float.Hypot(along.Width, along.Height);
            var across = new SizeF(-along.Height, along.Width);
            along /= 2;
            Fill([[from - along + across, to + along + across, to + along - across, from - along - across]], colour);
        }
    }

    public void Image(RectangleF box, Bitmap bitmap)
    {
        var target = Rectangle.Round(
            new RectangleF((box.X + _origin.X) * Scale, (box.Y + _origin.Y) * Scale, box.Width * Scale, box.Height * Scale));
        for (int y = 0; y < target.Height; y++)
        {
            for (int x = 0; x < target.Width; x++)
                _bitmap.Pixels[((target.Y + y) * _bitmap.Width) + target.X + x] =
                    bitmap[x * bitmap.Width / target.Width, y * bitmap.Height / target.Height];
        }
    }

    public void Text(PointF at, string text, float size, int colour, TextAnchor anchor = TextAnchor.Start)
    {
        var (glyphs, width) = Lettering.Outline(text, size);
        var start = new PointF(_origin.X + at.X - (width * (int)anchor / 2), _origin.Y + at.Y);
        foreach (var glyph in glyphs)
            _bitmap.Fill(glyph, start, Scale, colour);
    }

    public void Panel(string name, RectangleF box, Action draw)
    {
        _origin = box.Location;
        draw();
        _origin = default;
    }

    public void Save(Stream stream) => _bitmap.Shrink(Samples).WritePng(stream);

    private void Fill(PointF[][] rings, int colour) => _bitmap.Fill(rings, _origin, Scale, colour);
}
