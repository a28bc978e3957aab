using BitMiracle.LibJpeg.Classic;

namespace DistributedGfl.Formats;

/// <summary>Grey and colour JPEG files, baseline or progressive.</summary>
internal static class Jpeg
{
    private const int ExifMarker = 0xe1, Quality = 95;

    public static PixelImage Read(InputFile file)
    {
        using var stream = file.OpenSeekable();
        var decoder = new jpeg_decompress_struct(new Strict());
        decoder.jpeg_stdio_src(stream);
        decoder.jpeg_save_markers(ExifMarker, ushort.MaxValue);
        decoder.jpeg_read_header(true);
        var (rows, columns, channels) = (decoder.Image_height, decoder.Image_width, decoder.Num_components);
        PixelImage.RequireSize(file.Name, rows, columns, channels);
        if (channels is not (1 or 3))
            throw InputException.In(file.Name, $"it has {channels} channels, as a CMYK image does. Save it as RGB or grey.");
        byte[] exif = decoder.Marker_list.Select(marker => marker.Data).FirstOrDefault(data =>
            data.AsSpan().StartsWith("Exif\0\0"u8))?[6..] ?? [];
        decoder.jpeg_start_decompress();
        ushort[] samples = new ushort[rows * columns * channels];
        byte[][] line = [new byte[columns * channels]];
        for (int row = 0, at = 0; row < rows; row++)
        {
            decoder.jpeg_read_scanlines(line, 1);
            foreach (byte sample in line[0])
                samples[at++] = sample;
        }

        return PixelImage.Upright(rows, columns, samples, byte.MaxValue, Exif.Orientation(exif));
    }

    public static void Write(Stream stream, PixelImage image)
    {
        var encoder = new jpeg_compress_struct(new Strict())
        {
            Image_width = image.Columns,
            Image_height = image.Rows,
            Input_components = image.Channels,
            In_color_space = image.Channels == 1 ? J_COLOR_SPACE.JCS_GRAYSCALE : J_COLOR_SPACE.JCS_RGB,
        };
        encoder.jpeg_set_defaults();
        encoder.jpeg_set_quality(Quality, true);
        encoder.jpeg_stdio_dest(stream);
        encoder.jpeg_start_compress(true);
        for (int row = 0; row < image.Rows; row++)
            encoder.jpeg_write_scanlines([image.Quantise(row, byte.MaxValue, withAlpha: false)], 1);
        encoder.jpeg_finish_compress();
    }

    /// <summary>The library would fill in what is lost with grey, and say so on the console.</summary>
    private sealed class Strict : jpeg_error_mgr
    {
        public override void error_exit() => throw new InvalidDataException(format_message());

        public override void emit_message(int msg_level)
        {
            if (msg_level < 0 && !format_message().Contains("extraneous bytes", StringComparison.Ordinal))
                error_exit();
        }
    }
}
