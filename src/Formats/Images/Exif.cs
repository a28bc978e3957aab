using System.Buffers.Binary;

namespace DistributedGfl.Formats;

/// <summary>The one tag of Exif data that changes what the pixels mean.</summary>
internal static class Exif
{
    private const int OrientationTag = 0x112, EntryLength = 12;

    /// <summary>The orientation in the first directory of a TIFF structure, or 1, which is upright, if it has no valid one.</summary>
    public static int Orientation(byte[] tiff)
    {
        long directory = tiff is [(byte)'I', ..] ? Word(4) + ((long)Word(6) << 16) : ((long)Word(4) << 16) + Word(6);
        for (long entry = directory + 2, left = Word(directory); left > 0; left--, entry += EntryLength)
        {
            if (Word(entry) == OrientationTag && Word(entry + 8) is >= 1 and <= 8 and var orientation)
                return orientation;
        }

        return 1;

        int Word(long at) => at + 2 > tiff.Length ? 0
            : tiff[0] == 'I' ? BinaryPrimitives.ReadUInt16LittleEndian(tiff.AsSpan((int)at))
            : BinaryPrimitives.ReadUInt16BigEndian(tiff.AsSpan((int)at));
    }
}
