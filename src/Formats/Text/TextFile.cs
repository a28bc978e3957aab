using System.Text;

namespace DistributedGfl.Formats;

/// <summary>The one place where bytes become text: byte-order marks, UTF-16 with or without one, and legacy code pages.</summary>
internal sealed class TextFile
{
    private const int OpeningLength = 1 << 15;
    private readonly Encoding _encoding;

    public TextFile(InputFile file, ReadOptions options)
    {
        File = file;
        Options = options;
        _encoding = Unmarked(file, options);
        using var reader = Open();
        char[] opening = new char[OpeningLength];
        int length = reader.ReadBlock(opening);
        ReadOnlySpan<char> text = opening.AsSpan(0, length);
        if (text.IndexOf('\0') is >= 0 and var zero && text[zero..].ContainsAnyExcept('\0'))
            throw InputException.At(Name, 1 + text[..zero].Count('\n'),
                "there is a NUL character, so this is not text, nor another format that gfl reads. Save it as CSV.");
        string[] lines = new string(opening, 0, length).Replace("\r\n", "\n").Split('\n', '\r');
        Opening = length == OpeningLength && lines.Length > 1 ? lines[..^1] : lines;
    }

    public InputFile File { get; }

    public ReadOptions Options { get; }

    public string Name => File.Name;

    /// <summary>The first lines, from which the format is told.</summary>
    public string[] Opening { get; }

    /// <summary>The first line that is not blank, trimmed.</summary>
    public string FirstLine => Array.Find(Opening, line => !string.IsNullOrWhiteSpace(line))?.Trim() ?? "";

    public bool IsXml => FirstLine is ['<', '?' or '!', ..] || FirstLine.StartsWith("<graphml", StringComparison.Ordinal);

    public bool IsJson =>
        File.Extension is ".json" or ".geojson" or ".topojson" || FirstLine.Replace(" ", "") is "{" or ['{', '"', ..];

    public static Encoding Named(string name) =>
        Find(name) ?? throw new InputException(
            $"--encoding {Phrase.Quote(name)} is not known. Give a name such as utf-8 or windows-1250.");

    /// <summary>The encoding with this name or number, or null.</summary>
    public static Encoding? Find(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            string number = name.StartsWith("cp", StringComparison.OrdinalIgnoreCase) ? name[2..] : name;
            return int.TryParse(number, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception e) when (e is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    /// <summary>UTF-8, in which any byte that is not UTF-8 is read as Windows-1252, with a note.</summary>
    public static Encoding Utf8OrWestern(string name, ReadOptions options)
    {
        var encoding = (Encoding)new UTF8Encoding(false).Clone();
        encoding.DecoderFallback = new WesternFallback(() => options.Note(
            $"{name}: the text is not UTF-8 and was read as Windows-1252. If names look wrong, give --encoding."));
        return encoding;
    }

    public StreamReader Open() => new(File.Open(), _encoding, detectEncodingFromByteOrderMarks: true, 1 << 15);

    private static Encoding Unmarked(InputFile file, ReadOptions options) => file.Head switch
    {
        [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => options.Encoding is { } name ? Named(name) : Utf8OrWestern(file.Name, options),
    };

    private sealed class WesternFallback(Action firstUse) : DecoderFallback
    {
        private Encoding? _western;

        public override int MaxCharCount => 4;

        public override DecoderFallbackBuffer CreateFallbackBuffer() => new Characters(this);

        private string Decode(byte[] bytes)
        {
            if (_western is null)
                firstUse();
            return (_western ??= Named("1252")).GetString(bytes);
        }

        private sealed class Characters(WesternFallback owner) : DecoderFallbackBuffer
        {
            private string _text = "";
            private int _next;

            public override int Remaining => _text.Length - _next;

            public override bool Fallback(byte[] bytesUnknown, int index)
            {
                (_text, _next) = (owner.Decode(bytesUnknown), 0);
                return true;
            }

            public override char GetNextChar() => Remaining > 0 ? _text[_next++] : '\0';

            public override bool MovePrevious() => _next > 0 && _next-- > 0;
        }
    }
}
