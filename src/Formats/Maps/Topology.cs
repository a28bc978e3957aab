using System.Text.Json;
using NetTopologySuite.Geometries;

namespace DistributedGfl.Formats;

/// <summary>Turns the shared arcs of a TopoJSON file into shapes.</summary>
internal sealed class Topology
{
    private static readonly GeometryFactory Factory = GeometryFactory.Default;
    private readonly string _name;
    private readonly double[]? _scale, _translate;
    private readonly Coordinate[][] _arcs;
    private long _points;

    private Topology(string name, JsonElement root)
    {
        _name = name;
        if (JsonMapReader.Member(root, "transform") is { } transform)
            (_scale, _translate) = (Numbers(transform.GetProperty("scale")), Numbers(transform.GetProperty("translate")));
        _arcs = JsonMapReader.Member(root, "arcs") is { } arcs ? [.. arcs.EnumerateArray().Select(Arc)] : [];
    }

    /// <summary>The geometry objects of one layer, and their shapes. By default it is the layer with the most.</summary>
    public static (JsonElement[] Objects, Geometry?[] Shapes) Decode(string name, JsonElement root, ReadOptions options)
    {
        var layers = root.GetProperty("objects").EnumerateObject().Select(layer =>
            (layer.Name, Objects: Members(layer.Value))).ToList();
        string names = Phrase.List(layers.Select(layer => layer.Name));
        var (chosen, objects) = layers.Where(layer => options.Layer is null || layer.Name == options.Layer)
            .OrderByDescending(layer => layer.Objects.Length).FirstOrDefault();
        if (objects is null)
            throw InputException.In(name, layers.Count == 0
                ? "the topology has no objects. Export it again."
                : $"there is no layer {Phrase.Quote(options.Layer)}. Give --layer one of {names}.");
        if (options.Layer is null && layers.Count > 1)
            options.Note($"{name}: read the layer {Phrase.Quote(chosen)}, the largest of {names}. --layer chooses another.");
        return (objects, Array.ConvertAll(objects, new Topology(name, root).Shape));
    }

    /// <summary>
    /// Maps that are projected for a web page span some hundreds of pixels, where degrees cannot and metres do not.
    /// </summary>
    public static bool FitsAScreen(Geometry?[] shapes)
    {
        var bounds = new Envelope();
        foreach (var shape in shapes.OfType<Geometry>())
            bounds.ExpandToInclude(shape.EnvelopeInternal);
        return bounds is { MaxY: > 90.5 and < 5000, MinY: > -500, MinX: > -500, MaxX: < 5000 };
    }

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(number => number.GetDouble())];

    private static JsonElement[] Members(JsonElement geometry) => JsonMapReader.Member(geometry, "geometries") is { } members
        ? [.. members.EnumerateArray()]
        : [geometry];

    private Coordinate Place(double x, double y) => _scale is null
        ? new(x, y)
        : new((x * _scale[0]) + _translate![0], (y * _scale[1]) + _translate[1]);

    /// <summary>With a transform, each position is the step from the one before.</summary>
    private Coordinate[] Arc(JsonElement positions)
    {
        double x = 0, y = 0;
        return [.. positions.EnumerateArray().Select(position =>
        {
            (x, y) = _scale is null
                ? (position[0].GetDouble(), position[1].GetDouble())
                : (x + position[0].GetDouble(), y + position[1].GetDouble());
            return Place(x, y);
        })];
    }

    private Geometry? Shape(JsonElement geometry) => JsonMapReader.Member(geometry, "type")?.GetString() switch
    {
        "Point" when Numbers(geometry.GetProperty("coordinates")) is var at => Factory.CreatePoint(Place(at[0], at[1])),
        "Polygon" => Polygon(geometry.GetProperty("arcs")),
        "MultiPolygon" => Factory.CreateMultiPolygon([.. geometry.GetProperty("arcs").EnumerateArray().Select(Polygon)]),
        "GeometryCollection" => Factory.CreateGeometryCollection(
            [.. geometry.GetProperty("geometries").EnumerateArray().Select(Shape).OfType<Geometry>()]),
        _ => null,
    };

    private Polygon Polygon(JsonElement rings) =>
        rings.EnumerateArray().Select(Ring).ToArray() is [var shell, .. var holes]
            ? Factory.CreatePolygon(shell, holes)
            : Factory.CreatePolygon();

    /// <summary>
    /// A negative number is the complement of an arc to be walked backwards. Each arc begins where the last ended.
    /// </summary>
    private LinearRing Ring(JsonElement arcs)
    {
        var points = new List<Coordinate>();
        foreach (var reference in arcs.EnumerateArray())
        {
            int number = reference.GetInt32(), arc = number < 0 ? ~number : number;
            if (arc >= _arcs.Length)
                throw InputException.In(_name,
                    $"a ring uses arc {arc}, but the topology has {Phrase.Count(_arcs.Length, "arc")}. Export it again.");
            Limits.RequireMemory(_name, "the rings", 100.0 * (_points += _arcs[arc].Length));
            points.AddRange((number < 0 ? Enumerable.Reverse(_arcs[arc]) : _arcs[arc]).Skip(points.Count > 0 ? 1 : 0));
        }

        // Simplifying a map can leave a ring of fewer than four points.
        while (points.Count > 0 && (points.Count < 4 || !points[0].Equals2D(points[^1])))
            points.Add(points[0]);
        return Factory.CreateLinearRing([.. points]);
    }
}
