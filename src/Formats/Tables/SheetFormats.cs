namespace DistributedGfl.Formats;

/// <summary>Tells the format of a table by its first bytes, and opens it.</summary>
internal static class SheetFormats
{
    public static bool IsBinary(InputFile file) => IsParquet(file) || IsWorkbook(file) || IsDbf(file);

    /// <summary>Opens a table, or the attributes of a map or of a GraphML file.</summary>
    public static Sheet Open(InputFile file, ReadOptions options) => Open(file, options, out _);

    /// <summary>As <see cref="Open(InputFile, ReadOptions)"/>, and gives the map if the file is one.</summary>
    public static Sheet Open(InputFile file, ReadOptions options, out MapLayer? map)
    {
        ForeignFormats.RefuseBinary(file);
        var text = IsBinary(file) || ShapefileReader.Recognises(file) ? null : new TextFile(file, options);
        map = ShapefileReader.Recognises(file) || text?.IsJson == true ? MapLayer.Read(file, options) : null;
        if (map is not null)
            return map.Attributes.Sheet;
        if (text is not null)
            return text.IsXml ? GraphMLReader.Read(file, options).Attributes!.Sheet : Sheet.Of(text);
        return IsParquet(file) ? ParquetSheet.Open(file, options)
            : IsWorkbook(file) ? WorkbookSheet.Open(file, options)
            : DbfRows.Open(file, options);
    }

    /// <summary>Runs a library's reader, which may throw anything on a damaged file.</summary>
    public static T Guard<T>(string file, string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception e) when (e is not (InputException or OperationCanceledException))
        {
            throw InputException.In(file,
                $"the file cannot be read as {format}: {e.Message.TrimEnd('.')}. It may be damaged or cut short: save it again.",
                e);
        }
    }

    private static bool IsParquet(InputFile file) => file.Head is [(byte)'P', (byte)'A', (byte)'R', (byte)'1', < 0x20, ..];

    /// <summary>A zip archive (xlsx, xlsb) or a compound document (xls).</summary>
    private static bool IsWorkbook(InputFile file) => file.IsZip || file.Head is [0xd0, 0xcf, 0x11, 0xe0, ..];

    private static bool IsDbf(InputFile file) => file.Extension == ".dbf" || file.Head is [0x03, _, <= 12, <= 31, ..];
}
