using System.Diagnostics;
using System.Drawing;

namespace DistributedGfl.Experiments;

/// <summary>Where one paper's results go: Markdown tables to a file and the console, and pictures beside the file.</summary>
internal sealed class Notebook(string folder, string paper, string data) : IDisposable
{
    private static readonly int[] Colours = [Palette.Data, Palette.Fit, Palette.Chosen, 0x009e73];

    private readonly StreamWriter _file = new(Path.Combine(Directory.CreateDirectory(folder).FullName, paper + ".md"));

    public static (Solution Solution, double Seconds) Timed(Func<Solution> solve)
    {
        long start = Stopwatch.GetTimestamp();
        return (solve(), Stopwatch.GetElapsedTime(start).TotalSeconds);
    }

    /// <summary>The path of a data set, or null with a note if it is absent.</summary>
    public string? Data(string name)
    {
        string path = Path.Combine(data, name);
        if (Path.Exists(path))
            return path;
        Line($"\nSkipped: there is no {path}. --data names its folder.");
        return null;
    }

    public void Table(string title, params string[] headings)
    {
        Line($"\n## {title}\n");
        Row(headings);
        Line("|" + string.Concat(headings.Select(_ => "---|")));
    }

    public void Row(params IEnumerable<string> cells) => Line($"| {string.Join(" | ", cells)} |");

    public void Chart(
        string name,
        string title,
        (string Label, bool Log) across,
        bool logUp,
        params (string Name, (double X, double Y)[] Points)[] curves)
    {
        var canvas = new PngCanvas(new SizeF(640, 380));
        var x = Axis.Over(curves.SelectMany(curve => curve.Points.Select(point => point.X)), 60, 620, across.Log);
        var y = Axis.Over(curves.SelectMany(curve => curve.Points.Select(point => point.Y)), 330, 60, logUp);
        Axis.DrawGrid(canvas, x, y);
        canvas.Text(new(320, 22), title, 15, Palette.Ink, TextAnchor.Middle);
        canvas.Text(new(340, 370), across.Label, 12, Palette.Faint, TextAnchor.Middle);
        foreach (var (place, (label, points)) in curves.Index())
        {
            canvas.Lines(
                [[.. points.Where(point => double.IsFinite(point.Y)).Select(point => new PointF(x[point.X], y[point.Y]))]],
                1.8f,
                Colours[place]);
            canvas.Text(new(60 + (140 * place), 46), label, 12, Colours[place]);
        }

        Save(name, canvas.Save);
    }

    /// <summary>Grey images of one size, side by side under their names.</summary>
    public void Gallery(string name, int columns, params (string Name, double[] Pixels)[] images) => Panels(
        name,
        new SizeF(240, 240f * images[0].Pixels.Length / columns / columns),
        4,
        [.. images.Select(image => image.Name)],
        (canvas, place, box) =>
        {
            var bitmap = new Bitmap(columns, images[place].Pixels.Length / columns, 0);
            Array.ConvertAll(images[place].Pixels, grey => 0x010101 * (int)Math.Round(255 * Math.Clamp(grey, 0, 1)))
                .CopyTo(bitmap.Pixels, 0);
            canvas.Image(box, bitmap);
        });

    public void Panels(string name, SizeF size, int across, string[] titles, Action<ICanvas, int, RectangleF> draw)
    {
        var cell = size + new SizeF(10, 30);
        var canvas = new PngCanvas(
            new SizeF(10 + (Math.Min(across, titles.Length) * cell.Width), 10 + ((titles.Length + across - 1) / across * cell.Height)));
        foreach (var (place, title) in titles.Index())
        {
            var box = new RectangleF(new PointF(10 + (place % across * cell.Width), 30 + (place / across * cell.Height)), size);
            canvas.Text(new(box.X + (size.Width / 2), box.Y - 7), title, 13, Palette.Ink, TextAnchor.Middle);
            draw(canvas, place, box);
        }

        Save(name, canvas.Save);
    }

    public void Dispose() => _file.Dispose();

    private void Save(string name, Action<Stream> write)
    {
        using var stream = File.Create(Path.Combine(folder, $"{paper}-{name}.png"));
        write(stream);
    }

    private void Line(string text)
    {
        Console.WriteLine(text);
        _file.WriteLine(text);
    }
}
