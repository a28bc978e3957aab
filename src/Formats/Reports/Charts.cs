using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>The small charts of a report, as SVG.</summary>
internal static class Charts
{
    private const int MostPoints = 600;
    private static readonly SizeF Size = new(580, 260);

    /// <summary>The relative gap at each check, against time. A gap of 0 is drawn at the precision of a double.</summary>
    public static string Convergence(IReadOnlyList<SolveProgress> history, double tolerance)
    {
        var checks = history.Where(check => double.IsFinite(check.Gap)).ToList();
        int stride = 1 + (checks.Count / MostPoints);
        (double X, double Y)[] points = [.. checks.Where((_, i) => i % stride == 0 || i == checks.Count - 1).Select(check =>
            (check.Elapsed.TotalSeconds, Math.Max(check.Gap, 1e-16)))];
        var x = Axis.Over(points.Select(point => point.X).Append(0), 60, Size.Width - 20);
        var y = Axis.Over(points.Select(point => point.Y).Append(tolerance).Append(Math.Min(1, 1000 * tolerance)),
            Size.Height - 44, 10, log: true);
        var canvas = Curve(x, y, points, "seconds");
        canvas.Lines([[new(x.Start, y[tolerance]), new(x.End, y[tolerance])]], 1, Palette.Chosen);
        canvas.Text(new(x.Start + 4, y[tolerance] - 5), "tolerance", 11, Palette.Chosen);
        return SvgCanvas.Document(Size, "The relative duality gap against time", canvas.ToString());
    }

    private static SvgCanvas Curve(Axis x, Axis y, (double X, double Y)[] points, string unit)
    {
        var canvas = new SvgCanvas();
        Axis.DrawGrid(canvas, x, y);
        PointF[] line = Array.ConvertAll(points, point => new PointF(x[point.X], y[point.Y]));
        canvas.Lines([line], 1.8f, Palette.Fit);
        canvas.Dots(line.Length <= 60 ? line : [], 3, Palette.Fit);
        canvas.Text(new((x.Start + x.End) / 2, Size.Height - 6), unit, 12, Palette.Faint, TextAnchor.Middle);
        return canvas;
    }
}
