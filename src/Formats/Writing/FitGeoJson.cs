using System.Text.Encodings.Web;
using System.Text.Json;
using NetTopologySuite.Geometries;

namespace DistributedGfl.Formats;

/// <summary>Writes a fit as GeoJSON: each feature or point of the input with its properties, and the fit added to them.</summary>
internal sealed class FitGeoJson
{
    private readonly Utf8JsonWriter _json;
    private readonly FitLabels _labels;
    private readonly Solution _solution;
    private readonly Table _attributes;
    private readonly string[] _names;
    private readonly bool[] _isText;

    private FitGeoJson(Utf8JsonWriter json, FitLabels labels, Solution solution, Table attributes)
    {
        (_json, _labels, _solution, _attributes) = (json, labels, solution, attributes);
        var taken = new HashSet<string>(attributes.Columns, StringComparer.OrdinalIgnoreCase);
        _names = [.. labels.Columns.Append("region").Select(name => FitLabels.Unused(name, taken))];
        _isText = attributes.Sheet.TextColumns ?? [.. Enumerable.Range(0, attributes.Columns.Length).Select(column =>
            attributes.IsText(column) || attributes.IsPadded(column))];
    }

    public static bool CanWrite(Dataset? data) => data is { Map: not null } or { Points.Dimension: >= 2 };

    public static void Write(Stream stream, Dataset data, FitLabels labels, Solution solution)
    {
        using var json =
            new Utf8JsonWriter(stream, new JsonWriterOptions { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        if (data.Map?.Layer.Crs is { } crs)
        {
            json.WritePropertyName("crs");
            json.WriteRawValue(crs);
        }

        json.WriteStartArray("features");
        new FitGeoJson(json, labels, solution, data.Map?.Layer.Attributes ?? data.Rows.Table).WriteFeatures(data);
        json.WriteEndArray();
        json.WriteEndObject();
    }

    private void WriteFeatures(Dataset data)
    {
        bool[] written = new bool[_labels.Ids.Count];
        using var rows = _attributes.Open();
        for (int row = 0; rows.Next(); row++)
        {
            int vertex = data.Map?.VertexOfFeature[row] ?? data.VertexOf(row);
            if (data.Map is null && written[vertex])
                continue;
            written[vertex] = true;
            var shape = data.Map is { } map ? map.Layer.Shapes[row] : At(data.Points!, vertex);
            WriteFeature(vertex, shape, data.Map?.Layer.Features?[row], rows);
        }

        // Rows that have no area keep their fit, in features without a geometry.
        for (int vertex = 0; vertex < written.Length; vertex++)
        {
            if (!written[vertex])
                WriteFeature(vertex, null, null, null);
        }
    }

    private static Point At(PointSet points, int vertex) =>
        new(points.Coordinates[vertex * points.Dimension], points.Coordinates[(vertex * points.Dimension) + 1]);

    private void WriteFeature(int vertex, Geometry? shape, JsonElement? original, TableRows? row)
    {
        _json.WriteStartObject();
        _json.WriteString("type", "Feature");
        _json.WritePropertyName("id");
        if (original is { } feature && JsonMapReader.Member(feature, "id") is { } id)
            id.WriteTo(_json);
        else
            _json.WriteStringValue(_labels.Ids[vertex]);
        _json.WriteStartObject("properties");
        foreach (var property in original is null ? [] : JsonMapReader.PropertiesOf(original.Value))
            property.WriteTo(_json);
        for (int column = 0; original is null && row is not null && column < _isText.Length; column++)
            WriteCell(_attributes.Columns[column], row[column], _isText[column]);
        for (int column = 0; column < _solution.Width; column++)
            WriteNumber(_names[column], _solution.Values.Span[(vertex * _solution.Width) + column]);
        _json.WriteNumber(_names[^1], _solution.Regions.Span[vertex]);
        _json.WriteEndObject();
        _json.WritePropertyName("geometry");
        JsonSerializer.Serialize(_json, shape, JsonMapReader.GeometryJson);
        _json.WriteEndObject();
    }

    private void WriteCell(string name, ReadOnlySpan<char> cell, bool isText)
    {
        if (!isText && long.TryParse(cell, CultureInfo.InvariantCulture, out long whole))
            _json.WriteNumber(name, whole);
        else if (!isText && (Numerals.TryParsePlain(cell, out double value) || Numerals.IsMissing(cell)))
            WriteNumber(name, Numerals.IsMissing(cell) ? double.NaN : value);
        else
            _json.WriteString(name, cell);
    }

    private void WriteNumber(string name, double value)
    {
        if (double.IsNaN(value))
            _json.WriteNull(name);
        else
            _json.WriteNumber(name, value);
    }
}
