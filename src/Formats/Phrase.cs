namespace DistributedGfl.Formats;

/// <summary>Pieces of messages.</summary>
internal static class Phrase
{
    /// <summary>A user's text in quotes, cut short and without the control characters that a terminal would obey.</summary>
    public static string Quote(ReadOnlySpan<char> text)
    {
        const int Longest = 60;
        char[] shown = text[..Math.Min(text.Length, Longest)].ToArray();
        for (int i = 0; i < shown.Length; i++)
            shown[i] = char.IsControl(shown[i]) ? '?' : shown[i];
        return $"'{new string(shown)}{(text.Length > Longest ? "..." : "")}'";
    }

    public static string Cut(string text, int longest) => text.Length <= longest ? text : text[..(longest - 1)] + "\u2026";

    public static string Count(long count, string noun, string? plural = null) =>
        count.ToString("N0", CultureInfo.InvariantCulture) + " " + (count == 1 ? noun : plural ?? noun + "s");

    public static string List(IEnumerable<string> texts, int most = 12)
    {
        string[] first = [.. texts.Take(most + 1)];
        return string.Join(", ", first.Take(most).Select(text => Quote(text))) + (first.Length > most ? " and more" : "");
    }

    public static string Number(double value) => value.ToString(CultureInfo.InvariantCulture);
}
