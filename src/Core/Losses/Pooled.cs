using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Losses;

/// <summary>The rows of each vertex pooled into a weighted mean for each coordinate, and filled in where there are none.</summary>
internal sealed class Pooled
{
    /// <summary>Pools a block's rows. All blocks do so together.</summary>
    /// <param name="work">The block.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="curvature">The curvature of a row's loss, for residuals of a typical size.</param>
    public Pooled(Workspace work, Rows rows, Func<double, double> curvature)
    {
        int width = rows.Columns, count = work.VertexCount;
        (Means, Masses) = (work.Arena.Take<double>(count * width), work.Arena.Take<double>(count * width));
        Weights = work.Arena.Zeros<double>(count);
        var parts = work.Team.Map(count, (begin, end) => Pool(rows, begin, end));
        foreach (var part in parts)
            Scatter += part.Sums[^2];
        var (sums, maxima) = work.Peers.Combine(parts, Pool(rows, 0, 0));
        (IsComplete, IsEven, SharesMasses) = (maxima[^2] < 0, maxima[^3] == -maxima[^2], maxima[^1] <= 0);
        double total = 0;
        for (int k = 0; k < width; k++)
        {
            total += sums[width + k] / width;
            double centre = sums[width + k] > 0 ? Math.Clamp(sums[k] / sums[width + k], -maxima[width + k], maxima[k]) : 0;
            Range = Math.Max(Range, sums[width + k] > 0 ? maxima[k] + maxima[width + k] : 0);
            Largest = Math.Max(Largest, Math.Max(maxima[k], maxima[width + k]));
            for (int i = k; !IsComplete && i < Means.Length; i += width)
                Means[i] = Masses[i] > 0 ? Means[i] : centre;
        }

        // A vertex without data is moved by its edges alone, which pull with their capacity over a typical distance.
        double residual = TypicalResidual(work), scale = curvature(residual), typical = scale * (total > 0 ? total / sums[^1] : 1);
        work.Team.Ranges(IsComplete && scale == 1 ? 0 : count, (begin, end) =>
        {
            for (int v = begin; v < end; v++)
                Weights[v] = Weights[v] > 0 ? scale * Weights[v] : Math.Clamp(work.Pull(v) / residual, 1e-30 * typical, typical);
        });
        Observed = IsComplete ? null : Array.ConvertAll(Masses, mass => mass > 0 ? 1.0 : 0);
    }

    /// <summary>The mean of each vertex and coordinate, or that of the whole problem where there is no data.</summary>
    public double[] Means { get; }

    /// <summary>The total weight of each vertex and coordinate.</summary>
    public double[] Masses { get; }

    /// <summary>As <see cref="BlockLoss.Weights"/>: for the squared loss, the mean mass of each vertex that has data.</summary>
    public double[] Weights { get; }

    /// <summary>As <see cref="BlockLoss.Observed"/>.</summary>
    public double[]? Observed { get; }

    /// <summary>The squared loss of the block's rows about their means.</summary>
    public double Scatter { get; }

    /// <summary>The widest range of a column, in all blocks.</summary>
    public double Range { get; }

    /// <summary>The size of the largest cell, in all blocks.</summary>
    public double Largest { get; }

    /// <summary>Whether, in all blocks, every mass is positive.</summary>
    public bool IsComplete { get; }

    /// <summary>Whether, in all blocks, every mass is the same.</summary>
    public bool IsEven { get; }

    /// <summary>Whether, in all blocks, the coordinates of each vertex have one mass.</summary>
    public bool SharesMasses { get; }

    /// <summary>
    /// Sums: mass times mean and mass of each coordinate, the scatter, the vertices with data. Maxima: y and -y of each coordinate,
    /// then mass, -mass, and the difference between two masses of a vertex.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private (double[] Sums, double[] Maxima) Pool(Rows rows, int begin, int end)
    {
        int width = rows.Columns;
        double[] sums = new double[(2 * width) + 2], maxima = new double[(2 * width) + 3];
        double scatter = 0, heaviest = double.MinValue, lightest = double.MaxValue, unevenness = 0;
        for (int k = 0; k < width; k++)
        {
            double moment = 0, total = 0, low = double.MaxValue, high = double.MinValue;
            for (int v = begin; v < end; v++)
            {
                double mean = 0, mass = 0;
                for (int row = rows.Start(v), last = rows.Start(v + 1); row < last; row++)
                {
                    double weight = rows.Weight(row), y = rows.Cells[(row * width) + k];
                    if (weight == 0 || double.IsNaN(y))
                        continue;
                    double share = mass == 0 ? 1 : weight / (mass + weight), drop = y - mean;
                    (scatter, mean, mass) = (scatter + (0.5 * mass * share * drop * drop), mean + (share * drop), mass + weight);
                    (low, high) = (double.MinNative(low, y), double.MaxNative(high, y));
                }

                (Means[(v * width) + k], Masses[(v * width) + k], Weights[v]) = (mean, mass, Weights[v] + (mass / width));
                (moment, total) = (moment + (mass * mean), total + mass);
                (lightest, heaviest) = (double.MinNative(lightest, mass), double.MaxNative(heaviest, mass));
                unevenness = double.MaxNative(unevenness, Math.Abs(mass - Masses[v * width]));
            }

            (sums[k], sums[width + k], maxima[k], maxima[width + k]) = (moment, total, high, -low);
        }

        for (int v = begin; v < end; v++)
            sums[^1] += Weights[v] > 0 ? 1 : 0;
        (sums[^2], maxima[^3], maxima[^2], maxima[^1]) = (scatter, heaviest, -lightest, unevenness);
        return (sums, maxima);
    }

    /// <summary>A mean of the differences along edges that outliers move little: the square of the mean square root.</summary>
    private double TypicalResidual(Workspace work)
    {
        var (sources, targets, _, count) = work.Edges;
        double sum = 0, terms = 0;
        for (int e = 0; e < count; e += 1 + (count >> 14))
        {
            for (int k = 0, s = sources[e] * work.Width, t = targets[e] * work.Width; k < work.Width; k++, s++, t++)
            {
                if (Masses[s] > 0 && Masses[t] > 0 && Means[s] != Means[t])
                    (sum, terms) = (sum + Math.Sqrt(Math.Abs(Means[s] - Means[t])), terms + 1);
            }
        }

        double[] total = work.Peers.Combine([sum, terms], []).Sums;
        return total[0] > 0 ? Math.Pow(total[0] / total[1], 2) : Range > 0 ? Range : 1;
    }
}
