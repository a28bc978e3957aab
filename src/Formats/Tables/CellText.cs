namespace DistributedGfl.Formats;

/// <summary>The text of a typed cell, such that a number reads back exactly.</summary>
internal static class CellText
{
    public static string Of(object value) => value switch
    {
        DateTime time =>
            time.ToString(time.TimeOfDay == default ? "yyyy-MM-dd" : "yyyy-MM-ddTHH:mm:ss.FFFFFFF", CultureInfo.InvariantCulture),
        DateOnly date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        bool truth => truth ? "1" : "0",
        ReadOnlyMemory<byte> bytes => System.Text.Unicode.Utf8.IsValid(bytes.Span)
            ? System.Text.Encoding.UTF8.GetString(bytes.Span)
            : "(binary)",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
