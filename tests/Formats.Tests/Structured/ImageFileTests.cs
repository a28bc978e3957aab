using System.IO.Compression;

namespace DistributedGfl.Formats.Tests;

public sealed class ImageFileTests : FileTest
{
    [Theory]
    [InlineData("P2\n# a remark\n3 1\n10\n0 5\n10")]
    [InlineData("P5 3 1 4\n\0\u0002\u0004")]
    [InlineData("P5\n3 1\n512\n\0\0\u0001\0\u0002\0")]
    public void ReadsPgm(string content) => Assert.Equal([0, 0.5, 1], Read(System.Text.Encoding.Latin1.GetBytes(content)).Samples);

    [Fact]
    public void ReadsSixteenBitsWithAlpha()
    {
        var image = Read(PngOf(2, 1, 16, 4, [0, 0x01, 0x02, 0xff, 0xff, 0x80, 0x01, 0, 0]));
        Assert.Equal([0x0102 / 65535.0, 0x8001 / 65535.0], image.Samples);
        Assert.Equal([1, 0], image.Alpha!);
    }

    [Fact]
    public void ReadsAPaletteWithTransparencyAndSingleBits()
    {
        var image = Read(PngOf(2, 1, 1, 3, [0, 0b1000_0000], [.. "PLTE"u8, 255, 0, 0, 0, 51, 255], [.. "tRNS"u8, 102]));
        Assert.Equal([0, 0.2, 1, 1, 0, 0], image.Samples);
        Assert.Equal([1, 0.4], image.Alpha!);
        Assert.Equal([1, 0, 1], Read(PngOf(3, 1, 1, 0, [0, 0b1010_0000])).Samples);
    }

    [Theory]
    [InlineData(1, 3, "123456")]
    [InlineData(2, 3, "321654")]
    [InlineData(3, 3, "654321")]
    [InlineData(4, 3, "456123")]
    [InlineData(5, 2, "142536")]
    [InlineData(6, 2, "415263")]
    [InlineData(7, 2, "635241")]
    [InlineData(8, 2, "362514")]
    public void TurnsAnImageUpright(byte orientation, int columns, string shown)
    {
        var image = Read(PngOf(3, 2, 8, 0, [0, 1, 2, 3, 0, 4, 5, 6], [.. "eXIf"u8, .. Tiff(orientation)]));
        Assert.Equal((columns, shown), (image.Columns, string.Concat(image.Samples.Select(sample => Math.Round(255 * sample)))));
    }

    [Theory]
    [InlineData(1, 255, true, ".png")]
    [InlineData(3, 255, false, ".png")]
    [InlineData(3, 65535, true, ".png")]
    [InlineData(1, 1023, false, ".pgm")]
    [InlineData(3, 255, false, ".ppm")]
    public void KeepsDepthAndAlpha(int channels, int largest, bool alpha, string extension)
    {
        double[] Levels(int count) => [.. Enumerable.Range(0, count).Select(at => at * 7919 % largest / (double)largest)];
        var image = new PixelImage(4, 5, Levels(20 * channels), largest) { Alpha = alpha ? Levels(20) : null };
        var back = Read(Bytes(image, extension));
        Assert.Equal((4, 5, largest), (back.Rows, back.Columns, back.Largest));
        Assert.Equal(image.Samples, back.Samples);
        Assert.Equal(image.Alpha, back.Alpha);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void ReadsAJpegThatWasTakenSideways(int channels)
    {
        byte[] plain = Bytes(new PixelImage(
            16, 32, [.. Enumerable.Range(0, 512 * channels).Select(at => at / channels % 32 < 16 ? 0.2 : 0.8)], 255), ".jpg");
        var image = Read([0xff, 0xd8, 0xff, 0xe1, 0, (byte)(8 + Tiff(6).Length), .. "Exif\0\0"u8, .. Tiff(6), .. plain[2..]]);
        Assert.Equal((32, 16, channels), (image.Rows, image.Columns, image.Channels));
        Assert.All(image.Samples.Index(), sample => Assert.Equal(sample.Index < 256 * channels ? 0.2 : 0.8, sample.Item, 0.02));
    }

    [Fact]
    public void RefusesAHugeImageByItsHeader()
    {
        byte[] jpeg = Bytes(new PixelImage(1, 1, [0], 255), ".jpg");
        jpeg.AsSpan(jpeg.AsSpan().IndexOf([(byte)0xff, (byte)0xc0]) + 5, 4).Fill(0xf0);
        foreach (byte[] file in new[] { PngOf(60_000, 60_000, 8, 0, [0]), [.. "P5 99999999999 99999 255\n"u8], jpeg })
            Assert.Contains("beyond the limit of 50,000,000 pixels", Assert.Throws<InputException>(() => Read(file)).Message);
    }

    [Theory]
    [InlineData(".png")]
    [InlineData(".jpg")]
    [InlineData(".ppm")]
    public void RefusesAFileThatIsCutShort(string extension)
    {
        byte[] whole = Bytes(new PixelImage(20, 20, [.. Enumerable.Range(0, 1200).Select(at => at * 37 % 100 / 100.0)], 255), extension);
        for (int length = 3; length < whole.Length - 8; length += 41)
            Assert.Throws<InputException>(() => Read(whole[..length]));
    }

    private static byte[] Tiff(byte orientation) =>
        [.. "MM"u8, 0, 42, 0, 0, 0, 8, 0, 1, 0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0, 0, 0, 0, 0];

    private static byte[] PngOf(uint columns, uint rows, byte depth, byte type, byte[] lines, params byte[][] chunks)
    {
        using MemoryStream file = new(), packed = new();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Fastest))
            zlib.Write(lines);
        file.Write(Png.Signature);
        byte[][] all = [[.. "IHDR"u8, .. Bitmap.BigEndian(columns), .. Bitmap.BigEndian(rows), depth, type, 0, 0, 0],
            .. chunks, [.. "IDAT"u8, .. packed.ToArray()], [.. "IEND"u8]];
        Array.ForEach(all, chunk => Bitmap.WriteChunk(file, chunk));
        return file.ToArray();
    }

    private byte[] Bytes(PixelImage image, string extension)
    {
        using var stream = new MemoryStream();
        ImageFile.WriterFor(OutputFile.Claim("--out", Path.Combine(Folder, "out" + extension), []), image, Notes.Add)(stream, image);
        return stream.ToArray();
    }

    private PixelImage Read(byte[] content)
    {
        File.WriteAllBytes(Path.Combine(Folder, "image"), content);
        return ImageFile.Read(Path.Combine(Folder, "image"), Options);
    }
}
