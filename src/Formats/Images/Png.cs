using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using StbImageSharp;

namespace DistributedGfl.Formats;

/// <summary>PNG files of every colour type and depth.</summary>
internal static class Png
{
    private const int HeaderEnd = 33;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', (byte)'\r', (byte)'\n', 0x1a, (byte)'\n'];

    public static unsafe PixelImage Read(InputFile file)
    {
        if (file.Head.Length < HeaderEnd || !file.Head.AsSpan(12).StartsWith("IHDR"u8))
            throw new InvalidDataException("it has no header");
        PixelImage.RequireSize(file.Name, Number(file.Head.AsSpan(20)), Number(file.Head.AsSpan(16)), (file.Head[25] & 2) == 0 ? 1 : 3);
        var bytes = file.ReadAll();
        var chunks = Chunks(bytes);
        int columns, rows, channels;
        using var stream = new MemoryStream(bytes.Array!, bytes.Offset, bytes.Count);
        ushort* samples = StbImage.stbi__load_and_postprocess_16bit(new StbImage.stbi__context(stream), &columns, &rows, &channels, 0);
        if (samples is null)
            throw new InvalidDataException(StbImage.stbi__g_failure_reason);
        try
        {
            int orientation = Exif.Orientation(chunks.Find(chunk => chunk.AsSpan().StartsWith("eXIf"u8))?[4..] ?? []);
            return PixelImage.Upright(
                rows, columns, new ReadOnlySpan<ushort>(samples, rows * columns * channels), ushort.MaxValue, orientation) with
            {
                Largest = file.Head[24] == 16 ? ushort.MaxValue : byte.MaxValue,
                ColourChunks = chunks.FindAll(chunk => !chunk.AsSpan().StartsWith("eXIf"u8)),
            };
        }
        finally
        {
            Marshal.FreeHGlobal((nint)samples);
        }
    }

    /// <summary>Each byte is stored as its difference from the one above.</summary>
    public static void Write(Stream stream, PixelImage image)
    {
        bool deep = image.Largest > byte.MaxValue, alpha = image.Alpha is not null;
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            byte[]? above = null;
            for (int row = 0; row < image.Rows; row++)
            {
                byte[] own = image.Quantise(row, deep ? ushort.MaxValue : byte.MaxValue, alpha);
                zlib.Write([2, .. above is null ? own : own.Zip(above, (a, b) => (byte)(a - b))]);
                above = own;
            }
        }

        stream.Write(Signature);
        byte depth = (byte)(deep ? 16 : 8), type = (byte)((image.Channels == 3 ? 2 : 0) + (alpha ? 4 : 0));
        Bitmap.WriteChunk(stream,
            [.. "IHDR"u8, .. Bitmap.BigEndian((uint)image.Columns), .. Bitmap.BigEndian((uint)image.Rows), depth, type, 0, 0, 0]);
        foreach (byte[] chunk in image.ColourChunks)
            Bitmap.WriteChunk(stream, chunk);
        Bitmap.WriteChunk(stream, [.. "IDAT"u8, .. packed.ToArray()]);
        Bitmap.WriteChunk(stream, "IEND"u8);
    }

    private static long Number(ReadOnlySpan<byte> bytes) => BinaryPrimitives.ReadUInt32BigEndian(bytes);

    /// <summary>Checks every chunk, which the decoder does not, and returns those about colour and orientation.</summary>
    private static List<byte[]> Chunks(ReadOnlySpan<byte> bytes)
    {
        List<byte[]> kept = [];
        for (bytes = bytes[Signature.Length..]; bytes.Length >= 12 && Number(bytes) <= bytes.Length - 12;
            bytes = bytes[(12 + (int)Number(bytes))..])
        {
            var chunk = bytes.Slice(4, 4 + (int)Number(bytes));
            string type = System.Text.Encoding.ASCII.GetString(chunk[..4]);
            if (Crc32.HashToUInt32(chunk) != Number(bytes[(4 + chunk.Length)..]))
                throw new InvalidDataException("a checksum is wrong");
            if (type == "IEND")
                return kept;
            if (type is "eXIf" or "iCCP" or "sRGB" or "gAMA" or "cHRM")
                kept.Add(chunk.ToArray());
        }

        throw new InvalidDataException("it ends too early");
    }
}
