using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>Draws points as discs that give way to each other, as Voronoi cells do, so that regions have borders.</summary>
internal static class PointRaster
{
    private const int Scale = 2;

    public static RasterForm Of(PointSet points, int detail, string caption = "")
    {
        var positions = Enumerable.Range(0, points.Count).Select(i =>
            (X: points.Coordinates[i * points.Dimension], Y: points.Coordinates[(i * points.Dimension) + 1]));
        float spacing = 0.9f * Form.Width / MathF.Sqrt(Math.Min(points.Count, detail / 4));
        float radius = Math.Clamp(points.Count < 1500 ? spacing / 2 : spacing, 3, 22);
        var projection = new Projection(positions, points.IsDegrees, downwards: false, radius + 1);
        PointF[] places = [.. positions.Select(position => projection[position.X, position.Y])];

        // Points that fall in one square share a mark, at the first of them.
        float square = points.Count <= detail / 4
            ? 1f / Scale
            : Math.Max(1f / Scale, MathF.Sqrt(Form.Width * projection.Height / (detail / 4f)));
        int[] markOfVertex =
            Form.Compact(Array.ConvertAll(places, place => ((int)(place.Y / square) << 16) + (int)(place.X / square)));
        var pixels = new Bitmap((int)Form.Width * Scale, (int)projection.Height * Scale, -1);
        float[] nearest = new float[pixels.Pixels.Length];
        Array.Fill(nearest, radius * radius * Scale * Scale);
        int marks = 0;
        for (int vertex = 0; vertex < places.Length; vertex++)
        {
            if (markOfVertex[vertex] == marks)
                Stamp(pixels, nearest, (int)(places[vertex].X * Scale), (int)(places[vertex].Y * Scale), (int)(radius * Scale),
                    marks++);
        }

        caption += marks < places.Length ? " Points that fall together are averaged." : "";
        caption += points.Dimension > 2 ? " The first two coordinates are shown." : "";
        return new RasterForm("points", markOfVertex, pixels,
            new SizeF(Form.Width, projection.Height))
        { Caption = caption.Trim() };
    }

    private static void Stamp(Bitmap pixels, float[] nearest, int centreX, int centreY, int reach, int mark)
    {
        for (int y = Math.Max(0, centreY - reach); y <= Math.Min(pixels.Height - 1, centreY + reach); y++)
        {
            for (int x = Math.Max(0, centreX - reach); x <= Math.Min(pixels.Width - 1, centreX + reach); x++)
            {
                int pixel = (y * pixels.Width) + x, square = ((x - centreX) * (x - centreX)) + ((y - centreY) * (y - centreY));
                if (square < nearest[pixel])
                    (nearest[pixel], pixels.Pixels[pixel]) = (square, mark);
            }
        }
    }
}
