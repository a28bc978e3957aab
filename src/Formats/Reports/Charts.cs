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

    /// <summary>The score of each lambda, with a line at the chosen one. The script moves a dot to the one that is shown.</summary>
    public static string Selection(PathView path)
    {
        var (x, y) = AxesOf(path);
        (double, double)[] points = [.. path.Points.Where(IsDrawn).Select(point => (point.Lambda, point.Score))];
        var canvas = Curve(x, y, points, $"{path.ScoreName} against lambda");
        if (path.Chosen.Lambda > 0)
            canvas.Lines([[new(x[path.Chosen.Lambda], y.Start), new(x[path.Chosen.Lambda], y.End)]], 1, Palette.Chosen);
        string marker = $"""<g id="marker">{Marker(path, path.Chosen)}</g>""";
        return SvgCanvas.Document(Size, $"{path.ScoreName} against lambda", canvas + marker);
    }

    public static string Marker(PathView path, PathPoint point)
    {
        var (x, y) = AxesOf(path);
        var canvas = new SvgCanvas();
        canvas.Dots(IsDrawn(point) ? [new PointF(x[point.Lambda], y[point.Score])] : [], 5, Palette.Chosen);
        return canvas.ToString();
    }

    private static bool IsDrawn(PathPoint point) => point.Lambda > 0 && double.IsFinite(point.Score);

    private static (Axis X, Axis Y) AxesOf(PathView path) => (
        Axis.Over(path.Points.Select(point => point.Lambda), 80, Size.Width - 20, log: true),
        Axis.Over(path.Points.Where(IsDrawn).Select(point => point.Score), Size.Height - 44, 10));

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
