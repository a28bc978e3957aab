namespace DistributedGfl.Formats;

/// <summary>The main picture of a report, with the control that steps through its columns or its lambdas.</summary>
internal sealed class ReportPicture
{
    private const int MostColumns = 8;
    private const string Hint =
        "Point at the picture for values. Double-click or Ctrl and the wheel zoom, dragging pans, Esc resets.";

    private readonly Dictionary<int, string> _outlines = [];
    private readonly Form _form;
    private readonly FrameSet _frames;
    private readonly Figure _first;
    private string _control = "";

    private ReportPicture(Dataset data, FitLabels labels, Solution solution, int detail)
    {
        _form = Form.For(data, detail);
        _frames = new FrameSet(_form, labels.Ids);
        _first = new Figure(_form, data, labels, solution, 0);
    }

    public static ReportPicture OverColumns(Dataset data, FitLabels labels, Solution solution)
    {
        int columns = Math.Min(solution.Width, MostColumns);
        var picture = new ReportPicture(data, labels, solution, Figure.FullDetail / Math.Max(1, columns / 3));
        if (columns == 1)
        {
            picture._frames.Add(null, "", picture._first.Data, picture._first.Fit);
            return picture;
        }

        string options = "";
        for (int column = 0; column < columns; column++)
        {
            var figure = column == 0 ? picture._first : new Figure(picture._form, data, labels, solution, column);
            picture._frames.Add(picture.Draw(figure.DrawData), picture.Draw(figure.DrawFit), figure.Data, figure.Fit);
            options += $"""<option value="{column}">{SvgCanvas.Escape(figure.Name)}</option>""";
        }

        string rest = solution.Width > columns ? $" (the first {columns} of {solution.Width})" : "";
        picture._control = $"""<label>Column <select id="frame" autocomplete="off">{options}</select>{rest}</label>""";
        return picture;
    }

    /// <summary>The first column at each stop, all on the scale of the chosen one.</summary>
    public static ReportPicture OverLambdas(Dataset data, FitLabels labels, PathView path, PathPoint[] stops)
    {
        var picture = new ReportPicture(data, labels, path.Chosen.Fit!, Figure.FullDetail / 6);
        var figure = picture._first;
        foreach (var stop in stops)
        {
            var layer = figure.LayerOf(stop.Fit!);
            string fit = picture.Draw(canvas => figure.DrawFit(canvas, stop.Fit!, layer));
            picture._frames.Add(null, fit, stop == stops[0] ? figure.Data : null, layer, Charts.Marker(path, stop));
        }

        string range = $"""max="{stops.Length - 1}" value="{Array.IndexOf(stops, path.Chosen)}" autocomplete="off" """;
        picture._control = $"""<label>lambda <input id="frame" type="range" {range}></label>""";
        return picture;
    }

    public string ToHtml()
    {
        string shown = $"""<g id="data">{Draw(_first.DrawData)}</g><g id="fit">{Draw(_first.DrawFit)}</g>""";
        return $"""
            <figure id="figure" data-form="{_form.Kind}" data-frames="{_frames.Pack()}">
            {SvgCanvas.Document(_first.Size, "Data and fit side by side", SvgCanvas.Definitions(_outlines) + shown)}
            <figcaption>{_control}<span>{Hint}</span></figcaption>
            </figure>
            """;
    }

    private string Draw(Action<ICanvas> draw)
    {
        var canvas = new SvgCanvas(_outlines);
        draw(canvas);
        return canvas.ToString();
    }
}
