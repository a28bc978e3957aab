using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>Marks as patches of pixels, with a line where two regions meet unless the lines would hide the patches.</summary>
internal sealed class RasterForm(string kind, int[] markOfVertex, Bitmap marks, SizeF size) : Form(markOfVertex)
{
    public override string Kind => kind;

    public override float Height => size.Height;

    public override (RectangleF Area, Bitmap Marks)? HitMap => (Area, marks);

    private RectangleF Area => new((Width - size.Width) / 2, 0, size.Width, size.Height);

    /// <summary>An image, in blocks if it is large. Of a volume, the middle slice.</summary>
    public static RasterForm OfGrid(int[] shape, int detail)
    {
        int rows = shape[^2], columns = shape[^1], count = shape.Aggregate(1, (product, length) => product * length),
            slices = count / (rows * columns);
        int block = (int)Math.Ceiling(Math.Sqrt((double)rows * columns / detail));
        int blockRows = Math.Max(block, (rows + 1199) / 1200), blockColumns = Math.Max(block, (columns + 1199) / 1200);
        var pixels = new Bitmap((columns + blockColumns - 1) / blockColumns, (rows + blockRows - 1) / blockRows, 0);
        int[] markOfVertex = new int[count];
        Array.Fill(markOfVertex, -1);
        for (int cell = 0; cell < rows * columns; cell++)
        {
            int mark = (cell / columns / blockRows * pixels.Width) + (cell % columns / blockColumns);
            pixels.Pixels[mark] = markOfVertex[(slices / 2 * rows * columns) + cell] = mark;
        }

        float scale = Math.Min(Width / columns, Width / rows);
        return new RasterForm("image", markOfVertex, pixels,
            new SizeF(Math.Max(40, columns * scale), MathF.Ceiling(Math.Max(40, rows * scale))))
        {
            Caption = (slices > 1 ? $"Slice {(slices / 2) + 1} of {slices}. " : "")
                + (blockRows * blockColumns > 1 ? $"Each pixel is the mean of {blockRows} by {blockColumns} cells." : ""),
        };
    }

    public override void Draw(ICanvas canvas, Layer layer, Palette palette, Layer extent)
    {
        int zoomX = Math.Max(1, (int)Math.Round(2 * size.Width / marks.Width)),
            zoomY = Math.Max(1, (int)Math.Round(2 * size.Height / marks.Height));
        int[] colours = Array.ConvertAll(layer.Values, palette.ColourOf);
        var image = new Bitmap(marks.Width * zoomX, marks.Height * zoomY, Palette.White);
        var borders = new List<int>();
        int covered = 0;
        for (int pixel = 0; pixel < image.Pixels.Length; pixel++)
        {
            var (y, x) = Math.DivRem(pixel, image.Width);
            if (marks[x / zoomX, y / zoomY] is not (>= 0 and var mark))
                continue;
            (image.Pixels[pixel], covered) = (colours[mark], covered + 1);
            if (layer.Regions is { } regions && (Differs(regions, mark, marks[(x + 1) / zoomX, y / zoomY])
                || Differs(regions, mark, marks[x / zoomX, (y + 1) / zoomY])))
                borders.Add(pixel);
        }

        // The more borders there are, the fainter each is drawn.
        double strength = Math.Clamp(0.06 * covered / Math.Max(1, borders.Count), 0, 1);
        foreach (int pixel in borders)
            image.Pixels[pixel] = Palette.Blend(image.Pixels[pixel], Palette.White, strength);
        canvas.Image(Area, image);
    }

    private static bool Differs(int[] regions, int mark, int other) => other >= 0 && regions[other] != regions[mark];
}
