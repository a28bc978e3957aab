using System.IO.Compression;
using System.Text.Json;

namespace DistributedGfl.Formats;

/// <summary>
/// What a report's script needs: the marks' names, and for each column or lambda a frame with its drawing and its values.
/// It is packed as gzipped JSON in base 64, so that no text of the user's is ever parsed as HTML.
/// </summary>
internal sealed class FrameSet(Form form, IdIndex ids)
{
    private readonly List<Frame> _frames = [];

    /// <summary>Adds a frame. Without a drawing of the data, it shares the data of the first.</summary>
    public void Add(string? dataSvg, string fitSvg, Layer? data, Layer fit, string? markerSvg = null) =>
        _frames.Add(new Frame(dataSvg, fitSvg, data, fit, markerSvg));

    public string Pack()
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        using (var json = new Utf8JsonWriter(gzip))
        {
            json.WriteStartObject();
            Write(json, "ids", form.FirstVertices, vertex => json.WriteStringValue(ids[vertex]));
            Write(json, "sizes", form.Sizes, json.WriteNumberValue);
            if (form.HitMap is var (area, marks))
            {
                Write(json, "area", [area.X, area.Y, area.Width, area.Height, marks.Width, marks.Height], json.WriteNumberValue);
                Write(json, "hits", marks.Pixels, json.WriteNumberValue);
            }

            Write(json, "frames", _frames, frame => WriteFrame(json, frame));
            json.WriteEndObject();
        }

        return Convert.ToBase64String(packed.ToArray());
    }

    private static void WriteFrame(Utf8JsonWriter json, Frame frame)
    {
        json.WriteStartObject();
        json.WriteString("dataSvg", frame.DataSvg);
        json.WriteString("fitSvg", frame.FitSvg);
        json.WriteString("markerSvg", frame.MarkerSvg);
        if (frame.Data is not null)
            WriteValues(json, "data", frame.Data.Values);
        WriteValues(json, "fit", frame.Fit.Values);
        Write(json, "regions", frame.Fit.Regions!, json.WriteNumberValue);
        json.WriteEndObject();
    }

    /// <summary>Five digits of the values' spread, however far they are from zero.</summary>
    private static void WriteValues(Utf8JsonWriter json, string name, double[] values)
    {
        double[] known = [.. values.Where(double.IsFinite).DefaultIfEmpty()];
        double spread = known.Max() - known.Min(), offset = Math.Min(Math.Abs(known.Max()), Math.Abs(known.Min()));
        string format = $"G{(spread > 0 ? (int)Math.Clamp(5.5 + Math.Log10(offset / spread), 5, 17) : 12)}";
        Write(json, name, values, value => json.WriteRawValue(
            double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "null", skipInputValidation: true));
    }

    private static void Write<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> write)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
            write(item);
        json.WriteEndArray();
    }

    private sealed record Frame(string? DataSvg, string FitSvg, Layer? Data, Layer Fit, string? MarkerSvg);
}
