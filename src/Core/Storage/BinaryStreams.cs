using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DistributedGfl.Storage;

/// <summary>Plain numbers and arrays on a stream, little-endian. An array is its length and then its items.</summary>
internal static class BinaryStreams
{
    private const int ItemsAtOnce = 1 << 20;

    public static void Put<T>(this Stream stream, T value)
        where T : unmanaged => stream.Write(MemoryMarshal.AsBytes(new ReadOnlySpan<T>(in value)));

    public static void PutArray<T>(this Stream stream, ReadOnlySpan<T> items)
        where T : unmanaged
    {
        stream.Put(items.Length);
        for (; !items.IsEmpty; items = items[Math.Min(items.Length, ItemsAtOnce)..])
            stream.Write(MemoryMarshal.AsBytes(items[..Math.Min(items.Length, ItemsAtOnce)]));
    }

    public static T Take<T>(this Stream stream)
        where T : unmanaged
    {
        T value = default;
        Fill(stream, new Span<T>(ref value));
        return value;
    }

    /// <summary>Reads an array, after checking that it claims no more than <paramref name="most"/> items.</summary>
    public static T[] TakeArray<T>(this Stream stream, long most = int.MaxValue)
        where T : unmanaged
    {
        int length = stream.Take<int>();
        Require(length >= 0 && length <= Math.Min(most, Array.MaxLength), "an array has an impossible length");
        Require(!stream.CanSeek || (long)length * Unsafe.SizeOf<T>() <= stream.Length - stream.Position, "it is cut short");
        T[] items = GC.AllocateUninitializedArray<T>(length);
        Fill(stream, items.AsSpan());
        return items;
    }

    /// <summary>Reads an array of exactly <paramref name="length"/> items, or an empty one as null.</summary>
    public static T[]? TakeOptional<T>(this Stream stream, long length)
        where T : unmanaged
    {
        T[] items = stream.TakeArray<T>(length);
        Require(items.Length == 0 || items.Length == length, "an array has the wrong length");
        return items.Length == 0 ? null : items;
    }

    public static T[] TakeExactly<T>(this Stream stream, long length)
        where T : unmanaged
    {
        T[]? items = stream.TakeOptional<T>(length);
        Require(items is not null || length == 0, "an array is missing");
        return items ?? [];
    }

    public static void TakeInto<T>(this Stream stream, Span<T> items)
        where T : unmanaged
    {
        Require(stream.Take<int>() == items.Length, "an array has the wrong length");
        Fill(stream, items);
    }

    /// <summary>Writes the four letters that name a stored format, and its version.</summary>
    public static void PutFormat(this Stream stream, ReadOnlySpan<byte> name, int version)
    {
        stream.Write(name);
        stream.Put(version);
    }

    /// <summary>Checks the name of a stored format, and returns its version.</summary>
    public static int TakeFormat(this Stream stream, ReadOnlySpan<byte> name, int newest)
    {
        Require(stream.Take<int>() == MemoryMarshal.Read<int>(name), "it is of another kind");
        int version = stream.Take<int>();
        if (version < 1 || version > newest)
            throw new InvalidDataException($"The data has format version {version}, and this release reads up to {newest}.");
        return version;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw NotValid(otherwise);
    }

    /// <summary>Runs a check of arguments on data that was read.</summary>
    public static void Validate(Action check)
    {
        try
        {
            check();
        }
        catch (ArgumentException error)
        {
            throw new InvalidDataException(error.Message, error);
        }
    }

    private static InvalidDataException NotValid(string cause) => new($"The data is not valid: {cause}.");

    private static void Fill<T>(Stream stream, Span<T> items)
        where T : unmanaged
    {
        for (; !items.IsEmpty; items = items[Math.Min(items.Length, ItemsAtOnce)..])
        {
            var bytes = MemoryMarshal.AsBytes(items[..Math.Min(items.Length, ItemsAtOnce)]);
            Require(stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) == bytes.Length, "it is cut short");
        }
    }
}
