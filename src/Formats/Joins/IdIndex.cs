using System.Runtime.CompilerServices;

namespace DistributedGfl.Formats;

/// <summary>
/// Distinct ids, numbered in the order of their arrival. Ids are text, but one made of digits is held as a number, and
/// consecutive numbers are not held at all.
/// </summary>
/// <param name="capacity">How many ids are expected.</param>
internal sealed class IdIndex(int capacity = 64)
{
    // The key of digits is their value, with the padded length in the top bits if they begin with a zero.
    // The key of any other text is the complement of its place in _texts.
    private const int PaddingShift = 57;
    private const long ValueMask = (1L << PaddingShift) - 1;

    private readonly List<string> _texts = [];
    private Dictionary<string, int>? _placeOfText;
    private long[]? _keys;
    private int[] _slots = [];
    private long _first;

    public int Count { get; private set; }

    /// <summary>The first id, if the ids are consecutive numbers in rising order.</summary>
    public long? RangeStart => _keys is null ? _first : null;

    public string this[int index] => KeyAt(index) switch
    {
        < 0 and var key => _texts[(int)~key],
        var key => (key & ValueMask).ToString(CultureInfo.InvariantCulture).PadLeft((int)(key >> PaddingShift), '0'),
    };

    /// <summary>The ids first, first + 1, and so on.</summary>
    public static IdIndex Range(long first, int count) => new() { _first = first, Count = count };

    /// <summary>Refuses a cell that cannot be an id.</summary>
    public static ReadOnlySpan<char> Checked(ReadOnlySpan<char> id, string file, long line) =>
        id.Length is > 0 and <= Limits.IdLength ? id : throw InputException.At(file, line, id.IsEmpty
            ? "the id is empty. Fill it in, or remove the row."
            : $"the id {Phrase.Quote(id)} is longer than the limit of {Limits.IdLength} characters. "
                + "Check the separators and quotes.");

    /// <summary>Whether the text is a whole number without leading zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsPlain(ReadOnlySpan<char> id, out long number) =>
        Numerals.TryParseDigits(id, out number) && (id[0] != '0' || id.Length == 1);

    public IEnumerable<string> All() => Enumerable.Range(0, Count).Select(index => this[index]);

    /// <summary>The value of an id that is a whole number without leading zeros, or else -1.</summary>
    public long NumberAt(int index) => KeyAt(index) is >= 0 and <= ValueMask and var key ? key : -1;

    /// <summary>The id if it is anything but digits.</summary>
    public string? TextAt(int index) => KeyAt(index) is < 0 and var key ? _texts[(int)~key] : null;

    /// <summary>Writes an id for which <see cref="TextAt"/> is null, and returns its length: at most 17.</summary>
    public int FormatDigits(int index, Span<byte> destination)
    {
        long key = KeyAt(index), value = key & ValueMask;
        int length = (int)(key >> PaddingShift);
        if (length == 0)
            return value.TryFormat(destination, out length, default, CultureInfo.InvariantCulture) ? length : 0;
        for (int at = length - 1; at >= 0; at--, value /= 10)
            destination[at] = (byte)('0' + (value % 10));
        return length;
    }

    /// <summary>The index of an id, which is added if it is new.</summary>
    public int Add(ReadOnlySpan<char> id)
    {
        if (TryPack(id, out long key))
            return AddKey(key);
        var places = (_placeOfText ??= []).GetAlternateLookup<ReadOnlySpan<char>>();
        if (places.TryGetValue(id, out int index))
            return index;
        _texts.Add(id.ToString());
        _placeOfText[_texts[^1]] = Count;
        return Append(~(long)(_texts.Count - 1));
    }

    public int Add(long number) => AddKey(number);

    /// <summary>The index of an id, or -1.</summary>
    public int Find(ReadOnlySpan<char> id) => TryPack(id, out long key) ? FindKey(key)
        : _placeOfText is not null && _placeOfText.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(id, out int index)
            ? index
            : -1;

    /// <summary>The index here of one of another set's ids, or -1.</summary>
    public int Find(IdIndex other, int index) => other.TextAt(index) is { } text ? Find(text) : FindKey(other.KeyAt(index));

    /// <summary>Writes the ids in the form that <see cref="Load"/> reads. The container carries the version.</summary>
    public void Save(BinaryWriter writer)
    {
        writer.Write(Count);
        writer.Write(RangeStart ?? -1);
        for (int index = 0; _keys is not null && index < Count; index++)
            writer.Write(this[index]);
    }

    public static IdIndex Load(BinaryReader reader)
    {
        int count = reader.ReadInt32();
        long first = reader.ReadInt64();
        var ids = first >= 0 ? Range(first, count) : new IdIndex();
        for (int index = 0; first < 0 && index < count; index++)
            ids.Add(reader.ReadString());
        return ids.Count == count && count >= 0 ? ids : throw new InvalidDataException("The stored ids are damaged.");
    }

    private static bool TryPack(ReadOnlySpan<char> id, out long key)
    {
        if (!Numerals.TryParseDigits(id, out key))
            return false;
        key |= id[0] == '0' && id.Length > 1 ? (long)id.Length << PaddingShift : 0;
        return true;
    }

    private long KeyAt(int index) => _keys is null ? _first + index : _keys[index];

    private int AddKey(long key)
    {
        if (Count == 0 && key <= ValueMask)
            _first = key;
        if (_keys is null && key == _first + Count)
            return Count++;
        return FindKey(key) is >= 0 and var index ? index : Append(key);
    }

    private int FindKey(long key)
    {
        if (_keys is null)
            return (ulong)(key - _first) < (ulong)Count ? (int)(key - _first) : -1;
        return _slots[SlotOf(key)] - 1;
    }

    /// <summary>Open addressing with Fibonacci hashing. A slot holds an index plus one, and at most half are full.</summary>
    private int SlotOf(long key)
    {
        int slot = (int)((((ulong)key * 0x9E3779B97F4A7C15 >> 32) * (ulong)_slots.Length) >> 32);
        while (_slots[slot] != 0 && _keys![_slots[slot] - 1] != key)
            slot = slot + 1 == _slots.Length ? 0 : slot + 1;
        return slot;
    }

    private int Append(long key)
    {
        if (_keys is null || Count == _keys.Length)
        {
            long[] keys = new long[Math.Min(Limits.Rows + 1L, Count < capacity ? capacity : (2L * Count) + 1)];
            for (int index = 0; index < Count; index++)
                keys[index] = KeyAt(index);
            (_keys, _slots) = (keys, new int[2 * keys.Length]);
            for (int index = 0; index < Count; index++)
                Place(index);
        }

        _keys[Count] = key;
        Place(Count);
        return Count++;
    }

    private void Place(int index)
    {
        if (_keys![index] >= 0)
            _slots[SlotOf(_keys[index])] = index + 1;
    }
}
