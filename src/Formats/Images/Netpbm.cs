using System.Text;

namespace DistributedGfl.Formats;

/// <summary>PGM and PPM files, binary or plain, of up to 16 bits.</summary>
internal static class Netpbm
{
    public static PixelImage Read(InputFile file)
    {
        using var stream = new BufferedStream(file.Open());
        stream.ReadByte();
        int kind = stream.ReadByte(), channels = kind is '3' or '6' ? 3 : 1;
        long columns = Number(stream), rows = Number(stream), largest = Number(stream);
        PixelImage.RequireSize(file.Name, rows, columns, channels);
        if (largest is < 1 or > ushort.MaxValue)
            throw new InvalidDataException($"its largest sample is given as {largest}, and must be from 1 to 65535");
        if (rows * columns * channels > file.MostBytes)
            throw new InvalidDataException($"it is too short for {columns} by {rows} pixels");
        ushort[] samples = new ushort[rows * columns * channels];
        for (int at = 0; at < samples.Length; at++)
        {
            long sample = kind < '5' ? Number(stream) : largest > byte.MaxValue ? (Byte(stream) << 8) | Byte(stream) : Byte(stream);
            samples[at] = sample <= largest
                ? (ushort)sample
                : throw new InvalidDataException($"the sample {sample} is above the largest, {largest}");
        }

        return PixelImage.Upright((int)rows, (int)columns, samples, (int)largest);
    }

    /// <summary>A fit has levels between those of a coarse input, so it gets 255 at least.</summary>
    public static void Write(Stream stream, PixelImage image)
    {
        int largest = Math.Max(image.Largest, byte.MaxValue);
        stream.Write(Encoding.ASCII.GetBytes(
            FormattableString.Invariant($"P{(image.Channels == 1 ? 5 : 6)}\n{image.Columns} {image.Rows}\n{largest}\n")));
        for (int row = 0; row < image.Rows; row++)
            stream.Write(image.Quantise(row, largest, withAlpha: false));
    }

    private static int Byte(Stream stream) =>
        stream.ReadByte() is >= 0 and var value ? value : throw new InvalidDataException("it ends too early");

    /// <summary>Reads past spaces and comments, the digits, and the one character that ends them.</summary>
    private static long Number(Stream stream)
    {
        int next = Byte(stream);
        for (bool comment = false; comment || next == '#' || char.IsWhiteSpace((char)next); next = Byte(stream))
            comment = next == '#' || (comment && next is not ('\n' or '\r'));
        long number = 0;
        for (; next is >= '0' and <= '9'; next = stream.ReadByte())
            number = Math.Min((10 * number) + next - '0', uint.MaxValue);
        return next < 0 || char.IsWhiteSpace((char)next)
            ? number
            : throw new InvalidDataException($"it has {Phrase.Quote([(char)next])} where a whole number belongs");
    }
}
