using System.Buffers.Binary;
using System.IO.Compression;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;

namespace DistributedGfl.Formats;

/// <summary>Reads a .shp file with the .dbf, .cpg and .prj files beside it, or a zip archive of them.</summary>
internal static class ShapefileReader
{
    public static bool Recognises(InputFile file) => file.Head is [0, 0, 0x27, 0x0a, ..] || (file.IsZip && HoldsShapefile(file));

    public static MapLayer Read(InputFile file, ReadOptions options)
    {
        Func<string, InputFile?> part = file.IsZip
            ? SheetFormats.Guard(file.Name, "a zip archive", () => Unpack(file, options)).GetValueOrDefault
            : extension => extension == ".shp" ? file : file.Beside(extension);
        var shp = part(".shp")!;
        var shapes = SheetFormats.Guard(shp.Name, "a shapefile", () => ReadShapes(shp, options));
        var attributes = part(".dbf") is { } dbf
            ? new Table(DbfRows.Open(dbf, options, part(".cpg")), true, _ => false)
            : HeldRows.ToTable(file.Name, [], shapes.ConvertAll<string?[]>(_ => []), options);

        // A record that is marked as deleted takes its shape with it.
        var kept = new List<Geometry?>();
        using var rows = attributes.Open();
        while (rows.Next())
            kept.Add(rows.Line <= shapes.Count ? shapes[(int)rows.Line - 1] : null);
        if (rows.Line != shapes.Count)
            throw InputException.In(shp.Name, $"there are {shapes.Count:N0} shapes, "
                + $"but {attributes.Name} has {rows.Line:N0} records. Get both files from the same export.");
        bool? degrees = part(".prj") is { } prj ? !prj.Head.AsSpan().StartsWith("PROJ"u8) : null;
        return new MapLayer(file.Name, [.. kept], attributes) { IsDegrees = degrees };
    }

    private static bool HoldsShapefile(InputFile file) => SheetFormats.Guard(file.Name, "a zip archive", () =>
    {
        using var archive = new ZipArchive(file.OpenSeekable());
        return archive.Entries.Any(entry => InputFile.ExtensionOf(entry.Name) == ".shp");
    });

    private static List<Geometry?> ReadShapes(InputFile file, ReadOptions options)
    {
        var bytes = file.ReadAll();
        CheckLengths(file.Name, bytes);
        using var stream = new MemoryStream(bytes.Array!, 0, bytes.Count);
        using var reader =
            Shp.OpenRead(stream, new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes });
        var shapes = new List<Geometry?>();
        while (reader.Read())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            shapes.Add(reader.Geometry is { IsEmpty: false } shape ? shape : null);
        }

        return shapes;
    }

    /// <summary>The library allocates what a record claims, so the claims are first held against the file's length.</summary>
    private static void CheckLengths(string name, ReadOnlySpan<byte> file)
    {
        long promised = file.Length < 100 ? 100 : 2L * BinaryPrimitives.ReadUInt32BigEndian(file[24..]);
        if (promised > file.Length)
            throw InputException.In(name,
                $"the header promises {promised:N0} bytes, but the file has {file.Length:N0}. It is cut short: copy it again.");
        for (int at = 100, record = 1; at + 12 <= promised; record++)
        {
            long length = 2L * BinaryPrimitives.ReadUInt32BigEndian(file[(at + 4)..]), needed = 4;
            var content = file.Slice(at + 8, (int)Math.Min(length, file.Length - at - 8));
            if (content.Length >= 44 && content[0] % 10 is 3 or 5)
                needed = 44 + (4L * BinaryPrimitives.ReadUInt32LittleEndian(content[36..]))
                    + (16L * BinaryPrimitives.ReadUInt32LittleEndian(content[40..]));
            else if (content.Length >= 40 && content[0] % 10 == 8)
                needed = 40 + (16L * BinaryPrimitives.ReadUInt32LittleEndian(content[36..]));
            if (Math.Max(length, needed) > content.Length)
                throw InputException.In(name, $"shape {record} promises {Math.Max(length, needed):N0} bytes, "
                    + $"but has {content.Length:N0}. The file is damaged: export it again.");
            at += 8 + content.Length;
        }
    }

    /// <summary>The files of one layer, by their extensions.</summary>
    private static Dictionary<string, InputFile> Unpack(InputFile file, ReadOptions options)
    {
        using var archive = new ZipArchive(file.OpenSeekable());
        var entries = archive.Entries.Where(InputFile.IsContent).ToList();
        var layers = entries.FindAll(entry => InputFile.ExtensionOf(entry.Name) == ".shp");
        var chosen = layers.FindAll(entry => layers.Count == 1 || Path.GetFileNameWithoutExtension(entry.Name) == options.Layer);
        if (chosen.Count != 1)
            throw InputException.In(file.Name, "the archive holds "
                + $"the layers {Phrase.List(layers.Select(entry => Path.GetFileNameWithoutExtension(entry.Name)))}. "
                + "Choose one with --layer.");
        var parts = new Dictionary<string, InputFile>();
        foreach (var entry in entries.Where(entry =>
            Path.ChangeExtension(entry.FullName, null) == Path.ChangeExtension(chosen[0].FullName, null)))
        {
            parts[InputFile.ExtensionOf(entry.Name)] = InputFile.Of(file, entry);
        }

        return parts;
    }
}
