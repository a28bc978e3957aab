namespace DistributedGfl.Formats;

/// <summary>An upright image with samples from 0 to 1, row by row and with the channels of a pixel together.</summary>
/// <param name="Rows">The height.</param>
/// <param name="Columns">The width.</param>
/// <param name="Samples">One channel or three, without alpha.</param>
/// <param name="Largest">The whole number that stood for 1 in the file.</param>
internal sealed record PixelImage(int Rows, int Columns, double[] Samples, int Largest)
{
    public const int MostPixels = 50_000_000;

    /// <summary>About what a solve holds for each sample.</summary>
    private const int BytesPerSample = 150;

    public int Channels => Samples.Length / (Rows * Columns);

    /// <summary>The opacity of each pixel, if the file has it.</summary>
    public double[]? Alpha { get; init; }

    /// <summary>The chunks of a PNG that say what its colours mean, each with its type in front.</summary>
    public IReadOnlyList<byte[]> ColourChunks { get; init; } = [];

    /// <summary>Refuses an image by what its header says, before anything is decoded.</summary>
    public static void RequireSize(string file, long rows, long columns, int channels)
    {
        if (rows < 1 || columns < 1)
            throw InputException.In(file, $"its header gives it {columns} by {rows} pixels. It may be damaged: save it again.");
        if ((double)rows * columns > MostPixels)
            throw InputException.In(file, $"its {columns} by {rows} pixels are beyond the limit of "
                + $"{Phrase.Count(MostPixels, "pixel")}. Crop it, or scale it down.");
        Limits.RequireMemory(file, $"its {columns} by {rows} pixels", (double)rows * columns * channels * BytesPerSample);
    }

    /// <summary>Scales and turns the samples of a file. With 2 or 4 channels the last is alpha.</summary>
    /// <param name="rows">The height as stored.</param>
    /// <param name="columns">The width as stored.</param>
    /// <param name="stored">The samples.</param>
    /// <param name="largest">The sample that stands for 1.</param>
    /// <param name="orientation">The Exif orientation, from 1 to 8.</param>
    public static PixelImage Upright(int rows, int columns, ReadOnlySpan<ushort> stored, int largest, int orientation = 1)
    {
        int pixels = rows * columns, all = stored.Length / pixels, colours = all < 3 ? 1 : 3, width = orientation > 4 ? rows : columns;
        double[] samples = new double[pixels * colours];
        double[]? alpha = all > colours ? new double[pixels] : null;
        for (int at = 0; at < pixels; at++)
        {
            int row = orientation is 3 or 4 or 6 or 7 ? rows - 1 - (at / columns) : at / columns;
            int column = orientation is 2 or 3 or 7 or 8 ? columns - 1 - (at % columns) : at % columns;
            int shown = orientation > 4 ? (column * width) + row : (row * width) + column;
            for (int k = 0; k < colours; k++)
                samples[(shown * colours) + k] = (double)stored[(at * all) + k] / largest;
            alpha?[shown] = (double)stored[(at * all) + colours] / largest;
        }

        return new PixelImage(pixels / width, width, samples, largest) { Alpha = alpha };
    }

    /// <summary>The mean of the channels of each pixel.</summary>
    public double[] Grey() => Channels == 1 ? Samples : [.. Samples.Chunk(Channels).Select(pixel => pixel.Average())];

    /// <summary>A row as whole numbers up to the largest, clipped, and in two bytes each, high first, if that is above 255.</summary>
    public byte[] Quantise(int row, int largest, bool withAlpha)
    {
        int channels = Channels, all = channels + (withAlpha ? 1 : 0), size = largest > byte.MaxValue ? 2 : 1;
        byte[] bytes = new byte[Columns * all * size];
        for (int at = 0; at < Columns * all; at++)
        {
            int pixel = (row * Columns) + (at / all);
            int level = (int)Math.Round(
                largest * Math.Clamp(at % all < channels ? Samples[(pixel * channels) + (at % all)] : Alpha![pixel], 0, 1));
            bytes[at * size] = (byte)(level >> 8);
            bytes[(at * size) + size - 1] = (byte)level;
        }

        return bytes;
    }
}
