using System.Text;
using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Converters;

namespace DistributedGfl.Formats;

/// <summary>Reads GeoJSON and TopoJSON, which keep ids and properties in the same way.</summary>
internal static class JsonMapReader
{
    /// <summary>Reads and writes GeoJSON geometry.</summary>
    public static readonly JsonSerializerOptions GeometryJson = new() { Converters = { new GeoJsonConverterFactory() } };

    public static MapLayer Read(InputFile file, ReadOptions options)
    {
        var root = Parse(file, options);
        string? type = Member(root, "type") is { ValueKind: JsonValueKind.String } text ? text.ToString() : null;
        if (type == "Topology")
        {
            var (areas, outlines) = SheetFormats.Guard(file.Name, "TopoJSON", () => Topology.Decode(file.Name, root, options));
            var layer = ToLayer(file.Name, areas, outlines, options);
            return layer with { IsScreen = Topology.FitsAScreen(outlines) };
        }

        JsonElement[] features = type == "Feature" ? [root]
            : Member(root, "features") is { ValueKind: JsonValueKind.Array } list ? [.. list.EnumerateArray()]
            : throw InputException.In(file.Name, "this JSON is neither a GeoJSON FeatureCollection nor a TopoJSON Topology. "
                + "Export it as one of those, or as CSV.");
        var shapes = new Geometry?[features.Length];
        for (int f = 0; f < shapes.Length; f++)
        {
            options.Cancellation.ThrowIfCancellationRequested();
            shapes[f] = SheetFormats.Guard(file.Name, $"GeoJSON at feature {f + 1}", () =>
                features[f].GetProperty("geometry").Deserialize<Geometry>(GeometryJson));
        }

        return ToLayer(file.Name, features, shapes, options) with { Crs = Member(root, "crs")?.GetRawText() };
    }

    /// <summary>A member that is present and not null.</summary>
    public static JsonElement? Member(JsonElement element, string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var member)
            && member.ValueKind != JsonValueKind.Null ? member : null;

    public static IEnumerable<JsonProperty> PropertiesOf(JsonElement feature) =>
        Member(feature, "properties") is { ValueKind: JsonValueKind.Object } properties ? properties.EnumerateObject() : [];

    private static JsonElement Parse(InputFile file, ReadOptions options)
    {
        Limits.RequireMemory(file.Name, $"{file.StoredLength:N0} bytes of JSON", 8.0 * file.StoredLength);
        ReadOnlyMemory<byte> bytes = file.ReadAll();
        if (bytes.Span is not [(byte)'{', not 0, ..] || !System.Text.Unicode.Utf8.IsValid(bytes.Span))
        {
            using var reader = new TextFile(file, options).Open();
            bytes = Encoding.UTF8.GetBytes(reader.ReadToEnd());
        }

        try
        {
            var lenient = new JsonDocumentOptions
            {
                AllowTrailingCommas = true,
                CommentHandling = JsonCommentHandling.Skip,
                MaxDepth = Limits.Nesting
            };
            return JsonDocument.Parse(bytes.Span.IndexOf("NaN"u8) < 0 ? bytes : WithNulls(bytes.Span), lenient).RootElement;
        }
        catch (JsonException e)
        {
            throw InputException.At(file.Name, (e.LineNumber ?? 0) + 1,
                $"this is not valid JSON at byte {e.BytePositionInLine + 1}: "
                    + $"{e.Message.Split(" LineNumber:")[0]} The file may be cut short: export it again.");
        }
    }

    /// <summary>Python writes a missing number as NaN, which JSON does not have.</summary>
    private static byte[] WithNulls(ReadOnlySpan<byte> json)
    {
        var mended = new List<byte>(json.Length);
        bool quoted = false;
        for (int at = 0, length; at < json.Length; at += length)
        {
            bool missing = !quoted && json[at..].StartsWith("NaN"u8);
            length = missing ? 3 : json[at] == '\\' ? Math.Min(2, json.Length - at) : 1;
            mended.AddRange(missing ? "null"u8 : json.Slice(at, length));
            quoted ^= json[at] == '"';
        }

        return [.. mended];
    }

    private static MapLayer ToLayer(string name, JsonElement[] features, Geometry?[] shapes, ReadOptions options) =>
        SheetFormats.Guard(name, "a map", () =>
    {
        var columns = new IdIndex();
        foreach (var property in features.SelectMany(PropertiesOf))
            columns.Add(property.Name);

        // The features' own ids come last, as "id" unless a property has that name.
        string[] names = [.. columns.All()];
        bool hasIds = Array.Exists(features, feature => Member(feature, "id") is not null);
        names = hasIds ? [.. names, Array.Exists(names, column => Heading.Key(column) == "id") ? "feature_id" : "id"] : names;
        Limits.RequireMemory(name, $"{features.Length:N0} features of {names.Length:N0} properties",
            32.0 * features.Length * names.Length);
        string?[][] rows = Array.ConvertAll(features, feature =>
        {
            string?[] cells = new string?[names.Length];
            foreach (var property in PropertiesOf(feature))
                cells[columns.Find(property.Name)] = Text(property.Value);
            if (Member(feature, "id") is { } id)
                cells[^1] = Text(id);
            return cells;
        });
        return new MapLayer(name, shapes, HeldRows.ToTable(name, names, rows, options)) { Features = features };
    });

    /// <summary>A number such as 17.0 may be an id, and loses its point.</summary>
    private static string Text(JsonElement value) =>
        value.ToString() is var text && value.ValueKind == JsonValueKind.Number && !text.AsSpan().ContainsAny('e', 'E')
            && text.TrimEnd('0') is [.. var whole, '.'] ? whole : text;
}
