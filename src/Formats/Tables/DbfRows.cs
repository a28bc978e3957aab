using System.Buffers.Binary;
using System.Text;

namespace DistributedGfl.Formats;

/// <summary>
/// The records of a dBASE table. Cells stay the text that the file holds, so numbers are read as in any other table.
/// </summary>
internal sealed class DbfRows : Rows
{
    private const int EntryLength = 32;
    private readonly InputFile _file;
    private readonly Layout _layout;
    private readonly Stream _stream;
    private readonly byte[] _record;
    private readonly char[] _cell = new char[1024];

    private DbfRows(InputFile file, Layout layout)
    {
        (_file, _layout, Width, _record) = (file, layout, layout.Fields.Count, new byte[layout.RecordLength]);
        _stream = new BufferedStream(file.Open(), 1 << 16);
        _stream.ReadExactly(new byte[layout.HeaderLength]);
    }

    public override ReadOnlySpan<char> this[int column]
    {
        get
        {
            var (_, type, offset, length) = _layout.Fields[column];
            var bytes = _record.AsSpan(offset, length);
            if ((type, length) is ('I', 4) or ('B' or 'O', 8))
                return Phrase.Number(length == 4
                    ? BinaryPrimitives.ReadInt32LittleEndian(bytes)
                    : BinaryPrimitives.ReadDoubleLittleEndian(bytes));
            ReadOnlySpan<char> text = _cell.AsSpan(0, _layout.Encoding.GetChars(bytes, _cell)).Trim(" \0");
            return type switch
            {
                'L' => text is "T" or "t" or "Y" or "y" ? "1" : text is "F" or "f" or "N" or "n" ? "0" : "",

                // Asterisks stand for null, and 17.000000 may be an id.
                'N' or 'F' when text is ['*', ..] => "",
                'N' or 'F' when text.TrimEnd('0') is [_, .., '.'] whole => whole[..^1],
                _ => text,
            };
        }
    }

    /// <summary>Opens a table, with the code page that a .cpg file beside it or its own header names.</summary>
    public static Sheet Open(InputFile file, ReadOptions options, InputFile? codePage = null)
    {
        var layout = ReadLayout(file, options, codePage ?? file.Beside(".cpg"));
        return new Sheet(file.Name, () => new DbfRows(file, layout), options)
        {
            Columns = [.. layout.Fields.Select(field => field.Name)],
            TextColumns = [.. layout.Fields.Select(field => field.Type is 'C' or 'D')],
        };
    }

    public override bool Next()
    {
        while (Line < _layout.Records)
        {
            if (_stream.ReadAtLeast(_record, _record.Length, throwOnEndOfStream: false) < _record.Length)
                throw InputException.In(_file.Name, $"the header promises {_layout.Records:N0} records, "
                    + $"but the file has {Line:N0}. It is cut short: copy it again.");
            Line++;
            if (_record[0] != '*')
                return true;
        }

        return false;
    }

    public override void Dispose()
    {
        _stream.Dispose();
        base.Dispose();
    }

    private static Layout ReadLayout(InputFile file, ReadOptions options, InputFile? codePage)
    {
        byte[] header = new byte[ushort.MaxValue];
        using var stream = file.Open();
        int read = stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        uint records = BinaryPrimitives.ReadUInt32LittleEndian(header.AsSpan(4));
        int headerLength = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(8)),
            recordLength = BinaryPrimitives.ReadUInt16LittleEndian(header.AsSpan(10));
        var encoding = ChooseEncoding(file, options, codePage, header[29]);
        var fields = new List<Field>();
        int offset = 1;
        for (int at = EntryLength; at + EntryLength <= headerLength && header[at] != '\r'; at += EntryLength)
        {
            fields.Add(new Field(encoding.GetString(header, at, 11).Split('\0')[0].Trim(), (char)header[at + 11], offset,
                header[at + 16]));
            offset += fields[^1].Length;
        }

        if (fields.Count == 0 || headerLength > read || offset > recordLength)
            throw InputException.In(file.Name, "the header is not that of a dBASE table. Save the table again, or as CSV.");
        if (headerLength + ((long)records * recordLength) > file.MostBytes)
            throw InputException.In(file.Name, $"the header promises {records:N0} records of {recordLength} bytes, "
                + $"but the file has {file.StoredLength:N0} bytes. It is cut short: copy it again.");
        return new Layout(fields, records, headerLength, recordLength, encoding);
    }

    private static Encoding ChooseEncoding(InputFile file, ReadOptions options, InputFile? codePage, byte driver)
    {
        if (options.Encoding is { } asked)
            return TextFile.Named(asked);
        string? declared = codePage is null
            ? null
            : Encoding.UTF8.GetString(codePage.Head).Trim().Trim('\ufeff').Replace("ANSI ", "");
        declared = declared is ['8', '8', '5', '9', .. var part] ? "iso-8859-" + part.TrimStart('-') : declared;
        declared ??= driver switch
        {
            0x01 => "437",
            0x02 => "850",
            0x13 => "932",
            0x26 or 0x65 => "866",
            0x4d => "936",
            0x64 => "852",
            0xc8 => "1250",
            0xc9 => "1251",
            0xca => "1254",
            0xcb => "1253",
            _ => null,
        };
        return (declared is null ? null : TextFile.Find(declared)) ?? TextFile.Utf8OrWestern(file.Name, options);
    }

    private sealed record Field(string Name, char Type, int Offset, int Length);

    private sealed record Layout(List<Field> Fields, uint Records, int HeaderLength, int RecordLength, Encoding Encoding);
}
