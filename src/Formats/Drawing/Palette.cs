namespace DistributedGfl.Formats;

/// <summary>
/// The colours of a range of values: viridis (van der Walt and Smith, CC0), whose lightness rises steadily, so that it reads
/// the same with any colour vision and in grey.
/// </summary>
internal sealed record Palette(double Low, double High)
{
    public const int White = 0xffffff, Ink = 0x1f2933, Faint = 0x616e7c, Rule = 0xe4e7eb, Missing = 0xcfcfcf, Data = 0x9aa5b1,
        Fit = 0x31688e, Chosen = 0xd55e00;

    private static readonly int[] Viridis =
        [0x440154, 0x482878, 0x3e4989, 0x31688e, 0x26828e, 0x1f9e89, 0x35b779, 0x6ece58, 0xb5de2b, 0xfde725];

    /// <summary>Whether some values lie below or above the range, and share the colour of its end.</summary>
    public (bool Below, bool Above) Clipped { get; private init; }

    /// <summary>A range for all but the extreme hundredths of the data, so that an outlier does not flatten the rest.</summary>
    public static Palette For(double[]? data, double[] fit)
    {
        double[] observed = Sorted(data ?? fit), fitted = Sorted(fit);
        if (observed.Length == 0 || fitted.Length == 0)
            return new Palette(0, 1);
        double least = Math.Min(observed[0], fitted[0]), most = Math.Max(observed[^1], fitted[^1]);
        double low = Math.Min(observed[observed.Length / 100], fitted[fitted.Length / 100]);
        double high = Math.Max(observed[^(1 + (observed.Length / 100))], fitted[^(1 + (fitted.Length / 100))]);
        (low, high) = low < high ? (low, high) : Axis.Widen(least, most);
        return new Palette(low, high) { Clipped = (least < low, most > high) };
    }

    public int ColourOf(double value)
    {
        if (double.IsNaN(value))
            return Missing;

        // 128 steps are more than the eye tells apart, and keep files small.
        double place = Math.Round(Math.Clamp((value - Low) / (High - Low), 0, 1) * 127) / 127 * (Viridis.Length - 1);
        int below = Math.Min((int)place, Viridis.Length - 2);
        return Blend(Viridis[below], Viridis[below + 1], place - below);
    }

    public static int Blend(int from, int to, double share)
    {
        int colour = 0;
        for (int shift = 0; shift < 24; shift += 8)
            colour |= (int)Math.Round(double.Lerp((from >> shift) & 255, (to >> shift) & 255, share)) << shift;
        return colour;
    }

    private static double[] Sorted(double[] values)
    {
        double[] known = Array.FindAll(values, double.IsFinite);
        Array.Sort(known);
        return known;
    }
}
