namespace DistributedGfl.Formats;

/// <summary>Tells the format of an image by its first bytes, and writes one in the format that a name asks for.</summary>
internal static class ImageFile
{
    private const int LongestJpegSide = 65_500;

    /// <summary>Reads PNG, JPEG, PGM or PPM, or a bare matrix of grey values, in which an empty cell is missing.</summary>
    public static PixelImage Read(string path, ReadOptions options)
    {
        var file = InputFile.At(path);
        if (file.Head.AsSpan().StartsWith(Png.Signature))
            return SheetFormats.Guard(file.Name, "PNG", () => Png.Read(file));
        if (file.Head is [0xff, 0xd8, ..])
            return SheetFormats.Guard(file.Name, "JPEG", () => Jpeg.Read(file));
        if (file.Head is [(byte)'P', (byte)'2' or (byte)'3' or (byte)'5' or (byte)'6', ..])
            return SheetFormats.Guard(file.Name, "PGM or PPM", () => Netpbm.Read(file));
        if (file.Extension is not (".csv" or ".tsv" or ".txt"))
            throw InputException.In(file.Name, "this is not a PNG, JPEG, PGM or PPM image, or a .csv matrix. Convert it to one of them.");
        var table = Table.Of(SheetFormats.Open(file, options with { Header = false }));
        if (table.Columns.Length > 2 && (Table.IsPandasHeader(table.Sample[0]) || table.BeginsWithColumnNumbers()))
        {
            options.Note($"{file.Name}: left out the numbers that pandas gives to rows and columns.");
            table = Table.Of(table.Sheet with { Options = options with { Header = true } });
        }

        int[] columns = [.. Enumerable.Range(0, table.Columns.Length).Where(column => !table.IsRowNames(column))];
        var data = TableData.Read(table, -1, columns, keepEmpty: true);
        PixelImage.RequireSize(file.Name, data.RowCount, columns.Length, 1);
        return new PixelImage(data.RowCount, columns.Length, data.Interleave(columns), ushort.MaxValue);
    }

    /// <summary>The writer for images like this one. It can be asked for before the solve.</summary>
    /// <param name="file">The output, or null for a matrix on standard output.</param>
    /// <param name="image">The input.</param>
    /// <param name="note">Hears of what the format cannot keep.</param>
    public static Action<Stream, PixelImage> WriterFor(OutputFile? file, PixelImage image, Action<string> note)
    {
        string extension = file?.Extension ?? ".csv";
        if (extension == ".png")
            return Png.Write;
        if (extension is not (".csv" or ".tsv" or ".txt" or "" or ".jpg" or ".jpeg" or ".pgm" or ".ppm" or ".pnm"))
            throw new InputException(
                $"--out {file!.Name}: an image is written as .png, .jpg, .pgm or .ppm, or as a .csv or .tsv matrix. Choose one.");
        if (extension == (image.Channels == 1 ? ".ppm" : ".pgm"))
            throw new InputException($"--out {file!.Name}: the image is "
                + $"{(image.Channels == 1 ? "grey, which is .pgm" : "in colour, which is .ppm")}. Write that, or .png.");
        bool jpeg = extension is ".jpg" or ".jpeg";
        if (jpeg && Math.Max(image.Rows, image.Columns) > LongestJpegSide)
            throw new InputException($"--out {file!.Name}: a JPEG has at most {LongestJpegSide} pixels along a side. Write .png.");
        if (image.Alpha is not null)
            note("the output has no alpha channel. A .png would keep it.");
        if (jpeg && image.Largest > byte.MaxValue)
            note("a JPEG has 8 bits. A .png would keep 16.");
        return jpeg ? Jpeg.Write
            : extension is ".pgm" or ".ppm" or ".pnm" ? Netpbm.Write
            : (stream, fit) => WriteMatrix(stream, fit, extension == ".tsv" ? '\t' : ',');
    }

    private static void WriteMatrix(Stream stream, PixelImage image, char separator)
    {
        using var csv = new CsvWriter(stream, separator: separator);
        for (int at = 0, width = image.Columns * image.Channels; at < image.Samples.Length; at += width, csv.EndRow())
        {
            foreach (double sample in image.Samples.AsSpan(at, width))
                csv.Number(sample);
        }
    }
}
