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
        (Means, Masses, Weights) = (new double[count * width], new double[count * width], new double[count]);
        double[] sums = new double[(2 * width) + 1], maxima = new double[(2 * width) + 3];
        Array.Fill(maxima, double.MinValue);
        for (int v = 0; v < count; v++)
        {
            for (int k = 0, i = v * width; k < width; k++, i++)
            {
                for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
                {
                    double weight = rows.Weight(row), y = rows.Cells[(row * width) + k];
                    if (weight == 0 || double.IsNaN(y))
                        continue;
                    double before = Masses[i], drop = y - Means[i];
                    Masses[i] += weight;
                    Means[i] = before == 0 ? y : Means[i] + (weight / Masses[i] * drop);
                    Scatter += 0.5 * drop * drop * weight * (before / Masses[i]);
                    (maxima[k], maxima[width + k]) = (double.MaxNative(maxima[k], y), double.MaxNative(maxima[width + k], -y));
                }

                (sums[k], sums[width + k]) = (sums[k] + (Masses[i] * Means[i]), sums[width + k] + Masses[i]);
                Weights[v] += Masses[i] / width;
                (maxima[^3], maxima[^2]) = (double.MaxNative(maxima[^3], Masses[i]), double.MaxNative(maxima[^2], -Masses[i]));
                maxima[^1] = double.MaxNative(maxima[^1], Math.Abs(Masses[i] - Masses[v * width]));
            }

            sums[^1] += Weights[v] > 0 ? 1 : 0;
        }

        (sums, maxima) = work.Peers.Combine(sums, maxima);
        (IsComplete, IsEven, SharesMasses) = (maxima[^2] < 0, maxima[^3] == -maxima[^2], maxima[^1] <= 0);
        double total = 0;
        for (int k = 0; k < width; k++)
        {
            total += sums[width + k] / width;
            double centre = sums[width + k] > 0 ? Math.Clamp(sums[k] / sums[width + k], -maxima[width + k], maxima[k]) : 0;
            Range = Math.Max(Range, sums[width + k] > 0 ? maxima[k] + maxima[width + k] : 0);
            Largest = Math.Max(Largest, Math.Max(maxima[k], maxima[width + k]));
            for (int i = k; i < Means.Length; i += width)
                Means[i] = Masses[i] > 0 ? Means[i] : centre;
        }

        // A vertex without data is moved by its edges alone, which pull with their capacity over a typical distance.
        double residual = TypicalResidual(work), scale = curvature(residual), typical = scale * (total > 0 ? total / sums[^1] : 1);
        for (int v = 0; v < count; v++)
            Weights[v] = Weights[v] > 0 ? scale * Weights[v] : Math.Clamp(Pull(work, v) / residual, 1e-30 * typical, typical);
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

    private static double Pull(Workspace work, int v)
    {
        var incidence = work.Incidence;
        double sum = 0;
        for (int e = incidence.FirstOut[v]; e < incidence.FirstOut[v + 1]; e++)
            sum += work.Capacity(e);
        for (int i = incidence.FirstIn[v]; i < incidence.FirstIn[v + 1]; i++)
            sum += work.Capacity(incidence.Entering[i]);
        return sum;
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
