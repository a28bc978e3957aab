namespace DistributedGfl.Formats;

/// <summary>Formats that users have and gfl lacks, known by their extensions, so that a refusal can say what to do.</summary>
internal static class ForeignFormats
{
    /// <summary>What to do with a binary file of this extension, or null if it is none that is known.</summary>
    public static string? RemedyFor(string extension) => extension switch
    {
        ".gpkg" or ".fgb" or ".kmz" or ".sqlite" => "Export the layer as GeoJSON or as a shapefile.",
        ".shx" => "Name the .shp file beside it.",
        ".npy" or ".npz" or ".mat" => "Save the array as CSV, or a sparse one as Matrix Market (scipy.io.mmwrite).",
        ".pkl" or ".pickle" or ".rds" or ".rda" or ".rdata" or ".dta" or ".sav" or ".sas7bdat" or ".feather" or ".arrow" or ".h5"
            or ".nc" or ".ods" or ".numbers" => "Save the table as CSV or Parquet.",
        ".bz2" or ".xz" or ".zst" or ".7z" or ".rar" or ".tar" or ".tgz" => "Unpack it, or compress it with gzip.",
        ".png" or ".jpg" or ".jpeg" => "gfl image takes pictures.",
        _ => null,
    };

    public static void RefuseBinary(InputFile file)
    {
        if (RemedyFor(file.Extension) is { } remedy)
            throw InputException.In(file.Name, $"a {file.Extension} file is not read as a table or a graph. {remedy}");
    }

    /// <summary>Some of these would pass for an edge list.</summary>
    public static void RefuseGraph(InputFile file)
    {
        if (file.Extension is ".gml" or ".net" or ".adjlist" or ".sif" or ".dot" or ".gv" or ".gdf")
        {
            throw InputException.In(file.Name, $"gfl does not read {file.Extension} graphs. "
                + "Export it as GraphML or as an edge list; if it is an edge list, give --graph-format edges.");
        }
    }
}
