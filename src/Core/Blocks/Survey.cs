using System.Runtime.CompilerServices;

namespace DistributedGfl.Blocks;

/// <summary>Facts of the whole problem, which every block learns once. They give the solver its units.</summary>
/// <param name="Low">
/// The least start value of each coordinate. A separable loss has an optimum between this and <paramref name="High"/>.
/// </param>
/// <param name="High">The greatest start value of each coordinate.</param>
/// <param name="Centre">The weighted mean of each coordinate.</param>
/// <param name="MeanMass">The mean vertex weight.</param>
/// <param name="EvenMass">Whether all vertex weights are equal.</param>
internal sealed record Survey(double[] Low, double[] High, double[] Centre, double MeanMass, bool EvenMass)
{
    /// <summary>The widest range of any coordinate, or 1 for constant data.</summary>
    public double Spread { get; } = Widest(Low, High);

    /// <summary>The size of a typical flow.</summary>
    public double FlowUnit => Spread * MeanMass;

    public static Survey Take(Workspace work)
    {
        int width = work.Width;
        var parts = work.Team.Map(work.VertexCount, (begin, end) => Measure(work, begin, end));
        var (sums, maxima) = work.Peers.Combine(parts, Measure(work, 0, 0));
        double[] low = new double[width], high = maxima[..width], centre = new double[width];
        for (int k = 0; k < width; k++)
        {
            low[k] = -maxima[width + k];
            if (work.Settings.Model.Sparsity > 0)
                (low[k], high[k]) = (Math.Min(low[k], 0), Math.Max(high[k], 0));
            centre[k] = Math.Clamp(sums[k] / sums[width], low[k], high[k]);
        }

        return new Survey(low, high, centre, sums[width] / work.Settings.VertexCount, maxima[^2] == -maxima[^1]);
    }

    /// <summary>Sums: a y of each coordinate, and a. Maxima: y and -y of each coordinate, then a and -a.</summary>
    [MethodImpl(Hot.Loop)]
    private static (double[] Sums, double[] Maxima) Measure(Workspace work, int begin, int end)
    {
        int width = work.Width;
        double[] values = work.Values, sums = new double[width + 1], maxima = new double[(2 * width) + 2];
        double[]? weights = work.Weights;
        for (int k = 0; k < width; k++)
        {
            double sum = 0, low = double.MaxValue, high = double.MinValue;
            for (int v = begin; v < end; v++)
            {
                double y = values[(v * width) + k];
                sum += (weights?[v] ?? 1) * y;
                (low, high) = (double.MinNative(low, y), double.MaxNative(high, y));
            }

            (sums[k], maxima[k], maxima[width + k]) = (sum, high, -low);
        }

        var (mass, lightest, heaviest) = weights is null ? (end - begin, 1, 1) : (0.0, double.MaxValue, 0.0);
        for (int v = begin; weights is not null && v < end; v++)
        {
            (mass, lightest, heaviest) =
                (mass + weights[v], double.MinNative(lightest, weights[v]), double.MaxNative(heaviest, weights[v]));
        }
        (sums[width], maxima[^2], maxima[^1]) = (mass, heaviest, -lightest);
        return (sums, maxima);
    }

    private static double Widest(double[] low, double[] high)
    {
        double widest = 0;
        for (int k = 0; k < low.Length; k++)
            widest = Math.Max(widest, high[k] - low[k]);
        return widest > 0 ? widest : 1;
    }
}
