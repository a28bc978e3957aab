namespace DistributedGfl.Formats;

/// <summary>
/// Maps a range of values onto a range of pixels, evenly or by their logarithms, and finds round values to mark.
/// </summary>
internal sealed record Axis(double Low, double High, float Start, float End, bool IsLog = false)
{
    /// <summary>Whether the values are counts, with no ticks between them.</summary>
    public bool IsWhole { get; init; }

    public float this[double value] =>
        Start + ((End - Start) * (float)(IsLog
            ? (Math.Log(value) - Math.Log(Low)) / (Math.Log(High) - Math.Log(Low))
            : (value - Low) / (High - Low)));

    /// <summary>An axis that holds all the finite values.</summary>
    public static Axis Over(IEnumerable<double> values, float start, float end, bool log = false)
    {
        double[] shown = [.. values.Where(value => double.IsFinite(value) && (value > 0 || !log)).DefaultIfEmpty(1)];
        var (low, high) = log ? (shown.Min() / 1.2, shown.Max() * 1.2) : Widen(shown.Min(), shown.Max());
        return new Axis(low, high, start, end, log);
    }

    /// <summary>A range that is not empty.</summary>
    public static (double Low, double High) Widen(double low, double high) =>
        low < high ? (low, high) : low == 0 ? (-1, 1) : (low - (Math.Abs(low) / 2), high + (Math.Abs(high) / 2));

    /// <summary>A value to a few digits, as 0.025, 1200 or 1e-7.</summary>
    public static string Label(double value, int digits = 4)
    {
        double rounded =
            double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture) + 0.0;
        return rounded == 0 || Math.Abs(rounded) is >= 1e-4 and < 1e10
            ? rounded.ToString("0.################", CultureInfo.InvariantCulture)
            : rounded.ToString("0.##############e0", CultureInfo.InvariantCulture);
    }

    public IEnumerable<(float Place, string Label)> Ticks(int most = 6)
    {
        if (IsLog && High / Low >= 100)
        {
            int first = (int)Math.Ceiling(Math.Log10(Low)), count = (int)Math.Floor(Math.Log10(High)) - first + 1,
                stride = (count + most - 1) / most;
            return Enumerable.Range(0, count).Where(i => (first + i) % stride == 0).Select(i =>
                Math.Pow(10, first + i)).Select(value => (this[value], Label(value)));
        }

        if (IsLog && High / Low >= 8)
        {
            var values = Enumerable.Range((int)Math.Floor(Math.Log10(Low)), 3)
                .SelectMany(power => ((double[])[1, 2, 5]).Select(digit => digit * Math.Pow(10, power)));
            return values.Where(value => value >= Low && value <= High).Select(value => (this[value], Label(value)));
        }

        double rough = (High - Low) / most, power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
        double round = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
        double step = Math.Max(IsWhole ? 1 : 0, round), lowest = Math.Ceiling(Low / step);
        return Enumerable.Range(0, most + 1).Select(i => (lowest + i) * step).Where(value =>
            value <= High + (step * 1e-9)).Select(value => (this[value], Label(value, 14)));
    }

    /// <summary>Draws the grid lines and labels of a chart.</summary>
    public static void DrawGrid(ICanvas canvas, Axis x, Axis y, IEnumerable<(float Place, string Label)>? xTicks = null)
    {
        foreach (var (place, label) in y.Ticks())
        {
            canvas.Lines([[new(x.Start, place), new(x.End, place)]], 1, Palette.Rule);
            canvas.Text(new(x.Start - 6, place + 4), label, 11, Palette.Faint, TextAnchor.End);
        }

        foreach (var (place, label) in xTicks ?? x.Ticks())
        {
            canvas.Lines([[new(place, y.Start), new(place, y.Start + 4)]], 1, Palette.Faint);
            canvas.Text(new(place, y.Start + 17), label, 11, Palette.Faint, TextAnchor.Middle);
        }
    }
}
