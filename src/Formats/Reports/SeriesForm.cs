using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>
/// A chain from left to right: the data as dots, and the fit as steps. A long one is shown in runs, each with its range.
/// </summary>
internal sealed class SeriesForm : Form
{
    private const int MostMarks = 2000;
    private static readonly RectangleF Area = new(64, 8, Width - 84, 300);
    private readonly IdIndex _ids;

    public SeriesForm(IdIndex ids)
        : base([.. Enumerable.Range(0, ids.Count).Select(vertex =>
            (int)((long)vertex * Math.Min(ids.Count, MostMarks) / ids.Count))])
    {
        _ids = ids;
        Caption = ids.Count > MostMarks
            ? $"Each dot is the mean of about {Math.Round((double)ids.Count / MostMarks):N0} vertices, "
                + "and the band is their range."
            : "";
    }

    public override string Kind => "series";

    public override float Height => Area.Bottom + 24;

    public override (RectangleF Area, Bitmap Marks)? HitMap
    {
        get
        {
            var marks = new Bitmap(Sizes.Length, 1, 0);
            Enumerable.Range(0, Sizes.Length).ToArray().CopyTo(marks.Pixels, 0);
            return (Area, marks);
        }
    }

    public override void Draw(ICanvas canvas, Layer layer, Palette palette, Layer extent)
    {
        double first = _ids.RangeStart ?? 0, step = Area.Width / Sizes.Length;
        var x = new Axis(first - 0.5, first + _ids.Count - 0.5, Area.Left, Area.Right) { IsWhole = true };
        var y = Axis.Over(extent.Ranges.SelectMany(range => new[] { range.Low, range.High }), Area.Bottom - 6, Area.Top + 6);
        var named = Enumerable.Range(0, 4).Select(i => (int)((long)_ids.Count * ((2 * i) + 1) / 8)).Distinct().Select(vertex =>
            (x[vertex], Phrase.Cut(_ids[vertex], 16)));
        Axis.DrawGrid(canvas, x, y, _ids.RangeStart is null ? named : x.Ticks(5));
        int[] known = [.. Enumerable.Range(0, Sizes.Length).Where(mark => !double.IsNaN(layer.Values[mark]))];
        if (_ids.Count > MostMarks)
            canvas.Lines(known.Select(mark =>
                new[] { At(mark + 0.5, layer.Ranges[mark].Low), At(mark + 0.5, layer.Ranges[mark].High) }), 0.6f, 0xcbd2d9);
        if (layer.Regions is null)
        {
            float radius = Sizes.Length > 300 ? 1.3f : 2.5f;
            canvas.Dots(known.Select(mark => At(mark + 0.5, layer.Values[mark])), radius, Palette.Faint);
            return;
        }

        // The riser between two steps is the border of their regions.
        int[] borders = [.. known.Where(mark =>
            mark > 0 && !double.IsNaN(layer.Values[mark - 1]) && layer.Values[mark - 1] != layer.Values[mark])];
        canvas.Lines(borders.Select(mark => new[] { At(mark, layer.Values[mark - 1]), At(mark, layer.Values[mark]) }), 0.8f,
            Palette.Data);
        canvas.Lines(known.Select(mark => new[] { At(mark, layer.Values[mark]), At(mark + 1, layer.Values[mark]) }), 2.2f,
            Palette.Fit);

        PointF At(double mark, double value) => new((float)(Area.Left + (mark * step)), y[value]);
    }
}
