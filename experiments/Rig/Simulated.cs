using DistributedGfl.Generating;
using DistributedGfl.Structured;
using DistributedGfl.Threading;

namespace DistributedGfl.Experiments;

/// <summary>Seeded data, which the experiments and the benchmarks share.</summary>
internal static class Simulated
{
    public static double[] Noisy(IEnumerable<double> values, double deviation, ulong seed) =>
        [.. values.Select((value, at) => value + (deviation * new SeededNumbers(seed).Normal(at)))];

    /// <summary>Independent Gaussian columns, and their response.</summary>
    public static (double[][] Columns, double[] Response) Regression(int rows, double[] coefficients, double deviation, double noise)
    {
        double[][] columns = [.. coefficients.Select((_, j) => Noisy(new double[rows], deviation, new SeededNumbers(1).Bits(j)))];
        double[] response = Noisy(new double[rows], noise, 2);
        foreach (var (column, coefficient) in columns.Zip(coefficients))
            Vectors.Add(response, coefficient, column);
        return (columns, response);
    }

    /// <summary>
    /// Section 5.2 of Lin, Pham and Ruszczyński: a tenth of the coefficients are 1, the next fifth 2, and the noise has variance 0.01.
    /// </summary>
    public static (double[][] Columns, double[] Response) FusedLasso(int rows, int columns) =>
        Regression(
            rows, [.. Enumerable.Range(0, columns).Select(j => (10L * j / columns) switch { 1 => 1.0, 2 or 3 => 2, _ => 0 })], 1, 0.1);

    /// <summary>
    /// Section 4 of Isaac et al.: 40 Gaussian atoms of 20 channels, each switched on for stretches of time, and noise of 0.5.
    /// </summary>
    public static (double[] Dictionary, double[] Codes, double[] Signals) Activities(
        int times, int count, double shortest, double longest, ulong seed)
    {
        const int Atoms = 40, Channels = 20;
        double[] dictionary = Noisy(new double[Atoms * Channels], 1, 1);
        double[] codes = new double[times * Atoms], clean = new double[times * Channels];
        for (int activity = 0; activity < count; activity++)
        {
            var random = new SeededNumbers(seed).Branch(activity);
            double centre = times * random.Uniform(0), half = (shortest + ((longest - shortest) * random.Uniform(1))) / 2;
            for (int t = (int)Math.Max(0, centre - half); t < Math.Min(times, centre + half); t++)
                codes[(t * Atoms) + random.Below(Atoms, 2)] += Math.Sqrt(2) * random.Normal(2);
        }

        new RowProducts(times, dictionary, Atoms, Channels).Multiply(codes, clean);
        return (dictionary, codes, Noisy(clean, 0.5, ~seed));
    }

    /// <summary>Discs on a shaded ground, a quarter of them finely striped: edges, ramps and texture, as a photograph has.</summary>
    public static double[] Scene(int rows, int columns, ulong seed = 1)
    {
        double[] pixels = [.. Enumerable.Range(0, rows * columns)
            .Select(at => 0.4 + (0.2 * Math.Sin(at / columns / 40.0) * Math.Cos(at % columns / 55.0)))];
        for (int disc = 0; disc < 6 + (pixels.Length / 3000); disc++)
        {
            var random = new SeededNumbers(seed).Branch(disc);
            int row = (int)random.Below(rows, 0), column = (int)random.Below(columns, 1);
            int radius = 3 + (int)random.Below(Math.Min(35, rows / 4), 2);
            for (int i = Math.Max(0, row - radius); i < Math.Min(rows, row + radius); i++)
            {
                for (int j = Math.Max(0, column - radius); j < Math.Min(columns, column + radius); j++)
                {
                    if (double.Hypot(i - row, j - column) < radius)
                        pixels[(i * columns) + j] = 0.15 + (0.7 * random.Uniform(3))
                            + (disc % 4 == 0 ? 0.15 * Math.Sin((0.7 * i) + (0.4 * j)) : 0);
                }
            }
        }

        return pixels;
    }

    /// <summary>The mean of each 3 by 3 window of a square image, plus noise of 0.02.</summary>
    public static double[] Blurred(double[] pixels, int side)
    {
        using var team = new Team(1);
        double[] blurred = new double[pixels.Length];
        new Convolution(new Raster(side, side, 1), Blur.Box(3).Taps, pixels).Apply(pixels, blurred, team);
        return Noisy(blurred, 0.02, 3);
    }

    /// <summary>The peak signal-to-noise ratio in decibels, for pixels from 0 to 1.</summary>
    public static double Psnr(IEnumerable<double> truth, IEnumerable<double> fit) =>
        -10 * Math.Log10(truth.Zip(fit, (a, b) => (a - b) * (a - b)).Average());
}
