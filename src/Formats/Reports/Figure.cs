using System.Drawing;

namespace DistributedGfl.Formats;

/// <summary>The main picture of one fitted column: data and fit side by side, on one scale, with a legend.</summary>
internal sealed class Figure
{
    /// <summary>About how many marks a picture may have before it summarises.</summary>
    public const int FullDetail = 512 * 512;

    private const float Margin = 12, Top = 40;
    private readonly Form _form;
    private readonly Solution _solution;
    private readonly int _column;
    private readonly Palette _palette;
    private readonly Layer _extent;

    public Figure(Form form, Dataset data, FitLabels labels, Solution solution, int column)
    {
        (_form, _solution, _column, Name) = (form, solution, column, labels.Columns[column]);
        Data = data.Observed(column, labels) is { } observed ? form.Summarise(observed, []) : null;
        Fit = LayerOf(solution);
        _palette = Palette.For(Data?.Values, Fit.Values);
        _extent = Fit with { Ranges = [.. Fit.Ranges, .. Data?.Ranges ?? []] };
    }

    public string Name { get; }

    /// <summary>The data, or null for a column such as a coefficient, which nothing observes.</summary>
    public Layer? Data { get; }

    public Layer Fit { get; }

    public SizeF Size =>
        new((2 * Form.Width) + (4 * Margin), Top + _form.Height + (HasLegend ? 62 : 8) + (_form.Caption == "" ? 0 : 20));

    private bool HasLegend => _form is not SeriesForm;

    public Layer LayerOf(Solution solution)
    {
        var all = solution.Values.Span;
        double[] values = new double[solution.Regions.Length];
        for (int vertex = 0, width = solution.Width; vertex < values.Length; vertex++)
            values[vertex] = all[(vertex * width) + _column];
        return _form.Summarise(values, solution.Regions.Span);
    }

    public void Draw(ICanvas canvas)
    {
        DrawData(canvas);
        DrawFit(canvas);
    }

    public void DrawFit(ICanvas canvas) => DrawFit(canvas, _solution, Fit);

    /// <summary>Draws all that does not depend on lambda.</summary>
    public void DrawData(ICanvas canvas)
    {
        canvas.Box(new RectangleF(default, Size), Palette.White);
        if (Data is not null)
            DrawPanel(canvas, "data", Margin, $"Data: {Phrase.Cut(Name, 50)}", Data);
        if (HasLegend)
            DrawLegend(canvas, Top + _form.Height + 16);
        if (_form.Caption != "")
            canvas.Text(new(Size.Width / 2, Size.Height - 9), _form.Caption, 11, Palette.Faint, TextAnchor.Middle);
    }

    public void DrawFit(ICanvas canvas, Solution solution, Layer layer) => DrawPanel(
        canvas,
        "fit",
        Data is null ? (Size.Width - Form.Width) / 2 : Form.Width + (3 * Margin),
        $"Fit{(Data is null ? " of " + Phrase.Cut(Name, 24) : "")}: "
            + $"{Phrase.Count(solution.RegionCount, "region")} at \u03bb = {Axis.Label(solution.Lambda)}",
        layer);

    /// <summary>Writes the picture as SVG or PNG.</summary>
    public void Save(Stream stream, bool asSvg)
    {
        if (asSvg)
        {
            var svg = new SvgCanvas();
            Draw(svg);
            stream.Write(System.Text.Encoding.UTF8.GetBytes(SvgCanvas.Document(Size, $"Data and fit of {Name}", svg.ToString())));
            return;
        }

        var png = new PngCanvas(Size);
        Draw(png);
        png.Save(stream);
    }

    private void DrawPanel(ICanvas canvas, string name, float left, string title, Layer layer)
    {
        canvas.Text(new(left + (Form.Width / 2), 25), title, 16, Palette.Ink, TextAnchor.Middle);
        canvas.Panel(name, new RectangleF(left, Top, Form.Width, _form.Height), () =>
            _form.Draw(canvas, layer, _palette, _extent));
    }

    private void DrawLegend(ICanvas canvas, float top)
    {
        const int Length = 384;
        var axis = new Axis(_palette.Low, _palette.High, (Size.Width - Length) / 2, (Size.Width + Length) / 2);
        var ramp = new Bitmap(Length, 1, 0);
        for (int x = 0; x < Length; x++)
            ramp.Pixels[x] = _palette.ColourOf(double.Lerp(axis.Low, axis.High, x / (Length - 1.0)));
        canvas.Image(new RectangleF(axis.Start, top, Length, 12), ramp);
        foreach (var (place, label) in axis.Ticks(axis.Ticks().Any(tick => tick.Label.Length > 8) ? 3 : 6))
        {
            canvas.Lines([[new(place, top + 12), new(place, top + 17)]], 1, Palette.Faint);
            canvas.Text(new(place, top + 31), label, 12, Palette.Ink, TextAnchor.Middle);
        }

        if (_palette.Clipped.Below)
            canvas.Text(new(axis.Start - 7, top + 10), "or less", 11, Palette.Faint, TextAnchor.End);
        if (_palette.Clipped.Above)
            canvas.Text(new(axis.End + 7, top + 10), "or more", 11, Palette.Faint);
        if (!(Data ?? Fit).Values.Any(double.IsNaN))
            return;
        canvas.Box(new RectangleF(axis.End + 80, top, 18, 12), Palette.Missing);
        canvas.Text(new(axis.End + 104, top + 10), "missing", 11, Palette.Faint);
    }
}
