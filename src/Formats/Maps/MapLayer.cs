using System.Text.Json;
using NetTopologySuite.Geometries;

namespace DistributedGfl.Formats;

/// <summary>The features of a map: a shape (or null) and a row of attributes for each.</summary>
internal sealed record MapLayer(string Name, Geometry?[] Shapes, Table Attributes)
{
    /// <summary>
    /// Each feature's JSON object, if the file was GeoJSON or TopoJSON, so that its properties are written back as given.
    /// </summary>
    public JsonElement[]? Features { get; init; }

    /// <summary>The GeoJSON file's "crs" member, as JSON text.</summary>
    public string? Crs { get; init; }

    /// <summary>Whether y grows downwards, as in a TopoJSON file that is projected for the screen.</summary>
    public bool IsScreen { get; init; }

    /// <summary>Whether the file says that its coordinates are projected, or are degrees; null if it is silent.</summary>
    public bool? IsDegrees { get; init; }

    public static MapLayer Read(InputFile file, ReadOptions options)
    {
        var layer = ShapefileReader.Recognises(file) ? ShapefileReader.Read(file, options) : JsonMapReader.Read(file, options);
        if (layer.Shapes.Length == 0)
            throw InputException.In(file.Name, "the map has no features. Check that it is the right file.");
        int broken = Array.FindIndex(layer.Shapes, shape =>
            shape is not null && !Array.TrueForAll(shape.Coordinates, at => Math.Abs(at.X) + Math.Abs(at.Y) < 1e100));
        return broken < 0 ? layer : throw InputException.In(file.Name,
            $"feature {broken + 1} has a coordinate that is not a number of ordinary size. Repair or remove it.");
    }

    /// <summary>The features as vertices, counted from 1, with an edge where two touch.</summary>
    public GraphFile ToGraph(ReadOptions options)
    {
        int bare = Shapes.Count(shape => shape is null || shape.IsEmpty || shape.Dimension != Dimension.Surface);
        if (bare == Shapes.Length)
            throw InputException.In(Name,
                $"the map has no polygons to find neighbours from. For points, give --graph knn:5 --values {Name}.");
        if (bare > 0)
            options.Note($"{Name}: {Phrase.Count(bare, "feature")} without a polygon, kept as islands.");
        var graph = Contiguity.Find(Name, Shapes, options).ToFile(IdIndex.Range(1, Shapes.Length));
        return graph with { Naming = VertexNaming.Places, Attributes = Attributes, Map = this };
    }
}
