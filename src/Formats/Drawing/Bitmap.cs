using System.Buffers.Binary;
using System.Drawing;
using System.IO.Compression;
using System.IO.Hashing;

namespace DistributedGfl.Formats;

/// <summary>A whole number for each pixel, row by row: a colour, or the number of a mark.</summary>
internal sealed class Bitmap
{
    public Bitmap(int width, int height, int background)
    {
        (Width, Height, Pixels) = (width, height, new int[width * height]);
        Array.Fill(Pixels, background);
    }

    public int Width { get; }

    public int Height { get; }

    public int[] Pixels { get; }

    /// <summary>A pixel, or -1 outside.</summary>
    public int this[int x, int y] => (uint)x < Width && (uint)y < Height ? Pixels[(y * Width) + x] : -1;

    /// <summary>Sets the pixels whose centres are inside the rings, by the even-odd rule, after moving and then scaling them.</summary>
    public void Fill(PointF[][] rings, PointF offset, float scale, int value)
    {
        var crossings = new List<long>();
        foreach (var ring in rings)
        {
            for (int i = 0; i < ring.Length; i++)
            {
                PointF from = ring[i], to = ring[(i + 1) % ring.Length];
                double top = (Math.Min(from.Y, to.Y) + offset.Y) * scale, bottom = (Math.Max(from.Y, to.Y) + offset.Y) * scale;
                for (int y = Math.Max(0, (int)Math.Ceiling(top - 0.5)); y < Height && y + 0.5 < bottom; y++)
                {
                    double share = Math.Clamp((((y + 0.5) / scale) - offset.Y - from.Y) / (to.Y - from.Y), 0, 1);
                    double x = (from.X + (share * (to.X - from.X)) + offset.X) * scale;
                    crossings.Add(((long)y << 32) | (uint)Math.Clamp(Math.Ceiling(x - 0.5), 0, Width));
                }
            }
        }

        crossings.Sort();
        for (int i = 0; i + 1 < crossings.Count; i += 2)
            Pixels.AsSpan((int)(crossings[i] >> 32) * Width, Width)[(int)crossings[i]..(int)crossings[i + 1]].Fill(value);
    }

    /// <summary>The mean colour of each square of pixels.</summary>
    public Bitmap Shrink(int factor)
    {
        var small = new Bitmap(Width / factor, Height / factor, 0);
        for (int pixel = 0, area = factor * factor; pixel < small.Pixels.Length; pixel++)
        {
            int red = 0, green = 0, blue = 0, corner = ((pixel / small.Width * Width) + (pixel % small.Width)) * factor;
            for (int y = 0; y < factor; y++)
            {
                foreach (int colour in Pixels.AsSpan(corner + (y * Width), factor))
                    (red, green, blue) = (red + (colour >> 16), green + ((colour >> 8) & 255), blue + (colour & 255));
            }

            small.Pixels[pixel] = ((red / area) << 16) | ((green / area) << 8) | (blue / area);
        }

        return small;
    }

    /// <summary>Writes the colours as an 8-bit RGB PNG, each row as its difference from the one above.</summary>
    public void WritePng(Stream stream)
    {
        using var packed = new MemoryStream();
        using (var zlib = new ZLibStream(packed, CompressionLevel.Optimal, leaveOpen: true))
        {
            byte[] row = new byte[1 + (3 * Width)];
            row[0] = 2;
            for (int y = 0; y < Height; y++)
            {
                for (int x = 0; x < Width; x++)
                {
                    int colour = this[x, y], above = y > 0 ? this[x, y - 1] : 0;
                    (row[(3 * x) + 1], row[(3 * x) + 2], row[(3 * x) + 3]) =
                        ((byte)((colour >> 16) - (above >> 16)), (byte)((colour >> 8) - (above >> 8)), (byte)(colour - above));
                }

                zlib.Write(row);
            }
        }

        stream.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        WriteChunk(stream, [.. "IHDR"u8, .. BigEndian((uint)Width), .. BigEndian((uint)Height), 8, 2, 0, 0, 0]);
        WriteChunk(stream, [.. "IDAT"u8, .. packed.ToArray()]);
        WriteChunk(stream, "IEND"u8);
    }

    public static void WriteChunk(Stream stream, ReadOnlySpan<byte> typeAndData)
    {
        stream.Write(BigEndian((uint)typeAndData.Length - 4));
        stream.Write(typeAndData);
        stream.Write(BigEndian(Crc32.HashToUInt32(typeAndData)));
    }

    public static byte[] BigEndian(uint value)
    {
        byte[] bytes = new byte[4];
        BinaryPrimitives.WriteUInt32BigEndian(bytes, value);
        return bytes;
    }
}
