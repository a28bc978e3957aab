using System.Runtime.CompilerServices;
using csFastFloat;

namespace DistributedGfl.Formats;

/// <summary>The ways in which people and programs write a number, or its absence.</summary>
internal static class Numerals
{
    private static readonly string[] Missing =
    [
        "NA", "N/A", "N.A.", "NaN", "-NaN", "null", "none", "nil", "missing", "#N/A", "#NA", "#NV", "#NULL!", "<NA>", "(NA)",
        "NaT", "\\N", ".", "..", "...", "-", "--", "?", "\u2013", "\u2014",
    ];

    public static bool IsMissing(ReadOnlySpan<char> text)
    {
        foreach (string spelling in Missing)
        {
            if (text.Equals(spelling, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return text.IsEmpty;
    }

    /// <summary>Whether the text is what a program writes when a calculation fails: no number, but no name either.</summary>
    public static bool IsFailed(string text) =>
        text is ['#', >= 'A' and <= 'Z', .., '!' or '?'] || text.TrimStart('-', '+') is "inf" or "Inf" or "Infinity";

    /// <summary>Whether the text is a number with either decimal mark.</summary>
    public static bool IsNumber(ReadOnlySpan<char> text) => TryParse(text, '.', out _) || TryParse(text, ',', out _);

    /// <summary>The decimal mark that this text proves: "0,5" and "1,234.5" prove one, "12" and "1,234" do not.</summary>
    public static char? MarkShownBy(ReadOnlySpan<char> text) => (TryParse(text, '.', out _), TryParse(text, ',', out _)) switch
    {
        (true, false) => '.',
        (false, true) => ',',
        _ => null,
    };

    /// <summary>Parses a finite number as programs write it.</summary>
    public static bool TryParsePlain(ReadOnlySpan<char> text, out double value)
    {
        value = 0;
        return !text.IsEmpty && (char.IsAsciiDigit(text[^1]) || text[^1] == '.')
            && FastDoubleParser.TryParseDouble(text, out int used, out value) && used == text.Length && double.IsFinite(value);
    }

    /// <summary>Parses up to 17 digits and nothing else.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParseDigits(ReadOnlySpan<char> text, out long value)
    {
        value = 0;
        foreach (char c in text)
        {
            if (!char.IsAsciiDigit(c))
                return false;
            value = (value * 10) + (c - '0');
        }

        return text.Length is > 0 and <= 17;
    }

    /// <summary>
    /// Parses a finite number as spreadsheets show it too: with grouped thousands, a typographic or trailing minus, brackets for
    /// a negative, a currency sign, a percent sign (which divides by 100), or as TRUE or FALSE.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, char mark, out double value) =>
        (mark == '.' && TryParsePlain(text, out value)) || TryParseDressed(text, mark, out value);

    private static bool TryParseDressed(ReadOnlySpan<char> text, char mark, out double value)
    {
        value = text.Equals("true", StringComparison.OrdinalIgnoreCase) ? 1 : 0;
        if (value == 1 || text.Equals("false", StringComparison.OrdinalIgnoreCase))
            return true;
        bool negative = text is ['(', .., ')'], percent = text is [.., '%'];
        text = WithoutCurrency(negative ? text[1..^1] : percent ? text[..^1] : text);
        if (!negative && text is ['-' or '+' or '\u2212' or '\u2013', ..])
        {
            negative = text[0] != '+';
            text = WithoutCurrency(text[1..]);
        }
        else if (!negative && text is [.., >= '0' and <= '9', '-'])
        {
            negative = true;
            text = text[..^1];
        }

        if (text.Length is 0 or > 400 || !(char.IsAsciiDigit(text[0]) || text[0] == mark))
            return false;
        Span<char> plain = stackalloc char[text.Length + 3];
        int length = Ungroup(text, mark, plain);
        if (length > 0 && percent)
        {
            // Moving the point in the text keeps 9.7% equal to 0.097 to the last bit.
            "e-2".CopyTo(plain[length..]);
            length += 3;
        }

        bool parsed = TryParsePlain(plain[..length], out value);
        value = negative ? -value : value;
        return parsed;
    }

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text) =>
        text.Trim().Trim("$\u20ac\u00a3\u00a5\u20b9").Trim();

    /// <summary>
    /// Copies a numeral with a point for its mark and no group separators. Returns 0 if the groups are malformed.
    /// </summary>
    private static int Ungroup(ReadOnlySpan<char> text, char mark, Span<char> plain)
    {
        int length = 0, group = 0, at = 0;
        bool grouped = false;
        for (; at < text.Length && text[at] != mark && text[at] is not ('e' or 'E'); at++)
        {
            if (char.IsAsciiDigit(text[at]))
            {
                plain[length++] = text[at];
                group++;
                continue;
            }

            // Inner groups of two are the Indian lakh and crore.
            bool fits = grouped ? group == 3 || (group == 2 && text[at] == ',') : group is >= 1 and <= 3 && text[0] != '0';
            if (!fits || text[at] is not ('.' or ',' or ' ' or '\'' or '\u2019' or '\u00a0' or '\u202f' or '\u2009'))
                return 0;
            (grouped, group) = (true, 0);
        }

        if ((grouped && group != 3) || (mark == ',' && text[at..].Contains('.')))
            return 0;
        foreach (char c in text[at..])
            plain[length++] = c == mark ? '.' : c == '\u2212' ? '-' : c;
        return length;
    }
}
