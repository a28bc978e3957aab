using System.Text;

namespace DistributedGfl.Formats;

/// <summary>An id without the differences that programs bring in when they save it.</summary>
internal static class LooseId
{
    /// <summary>
    /// A combining mark, and pairs of a Latin letter that has it built in and the bare letter. The runtime cannot normalise text
    /// without the culture data, which takes longer to load than a small problem takes to solve.
    /// </summary>
    private static readonly (char Mark, string Pairs)[] Accents =
    [
        ('\u0300', "àaèeìiòoùu"),
        ('\u0301', "áaéeíióoúuýyćcĺlńnŕrśsźz"),
        ('\u0302', "âaêeîiôoûuĉcĝgĥhĵjŝsŵwŷy"),
        ('\u0303', "ãañnõoĩiũu"),
        ('\u0304', "āaēeīiōoūu"),
        ('\u0306', "ăaĕeğgĭiŏoŭu"),
        ('\u0307', "ċcėeġgżz"),
        ('\u0308', "äaëeïiöoüuÿy"),
        ('\u030a', "åaůu"),
        ('\u030b', "őoűu"),
        ('\u030c', "čcďděeľlňnřršsťtžz"),
        ('\u0326', "șsțt"),
        ('\u0327', "çcģgķkļlņnŗrşsţt"),
        ('\u0328', "ąaęeįiųu"),
    ];

    /// <summary>
    /// "007", "7.0", "7e+00" and the census's "0500000US007" are all "7"; accents stand after their letters; a no-break space is a
    /// space; and an apostrophe that keeps a cell as text is no part of it.
    /// </summary>
    public static string Of(string id)
    {
        id = id switch
        {
            ['\'', _, .., '\''] => id[1..^1],
            ['\'', _, ..] => id[1..],
            [_, _, _, '0', '0', '0', '0', 'U', 'S', _, ..] => id[9..],
            _ => id,
        };
        if (id.Length > 0 && !id.AsSpan().ContainsAnyExceptInRange('0', '9'))
            return id.TrimStart('0') is { Length: > 0 } digits ? digits : "0";
        if (Numerals.TryParsePlain(id, out double value) && double.IsInteger(value) && value is >= 0 and < 1e15
            && id.AsSpan().ContainsAny('.', '+'))
            return ((long)value).ToString(CultureInfo.InvariantCulture);
        return Ascii.IsValid(id) ? id : string.Concat(id.Select(Decompose));
    }

    private static string Decompose(char letter)
    {
        foreach (var (mark, pairs) in char.IsAscii(letter) ? [] : Accents)
        {
            if (pairs.IndexOf(char.ToLowerInvariant(letter)) is >= 0 and var at)
                return $"{(char.IsUpper(letter) ? char.ToUpperInvariant(pairs[at + 1]) : pairs[at + 1])}{mark}";
        }

        return letter == '\u00a0' ? " " : $"{letter}";
    }
}
