namespace DistributedGfl.Benchmarks;

/// <summary>Prints a table a row at a time, as it is measured, and formats its figures. A figure that is NaN is left blank.</summary>
internal sealed class MarkdownTable : IDisposable
{
    private readonly TextWriter _output = Console.Out;

    public MarkdownTable(params string[] headings)
    {
        Row(headings);
        _output.WriteLine($"|{string.Concat(headings.Select(_ => "---|"))}");
    }

    public static string Time(double seconds) => seconds < 1 ? Figure(seconds * 1e3, " ms") : Figure(seconds, " s");

    public static string Megabytes(double bytes) => Figure(bytes / 1e6, " MB");

    public static string Ratio(double ratio) => Figure(ratio, "x");

    public static string AtLeast(double value, double target, string unit = "x") => Judged(value, value >= target, $"{target}{unit}", unit);

    public static string AtMost(double value, double target, string unit = "x") => Judged(value, value <= target, $"{target}{unit}", unit);

    /// <summary>Three significant digits, and more only before the point.</summary>
    public static string Figure(double value, string unit = "") =>
        double.IsNaN(value)
            ? ""
            : value.ToString(value >= 100 ? "N0" : value >= 10 ? "F1" : value >= 1 ? "F2" : "G3", CultureInfo.InvariantCulture) + unit;

    public void Row(params string[] cells) => _output.WriteLine($"| {string.Join(" | ", cells)} |");

    public void Dispose() => _output.WriteLine();

    private static string Judged(double value, bool met, string target, string unit) =>
        double.IsNaN(value) ? "" : $"{Figure(value, unit)} ({(met ? "meets" : "**misses**")} {target})";
}
