using DistributedGfl.Blocks;

namespace DistributedGfl.Losses;

/// <summary>The rows of each vertex pooled into a weighted mean for each coordinate, and filled in where there are none.</summary>
internal sealed class Pooled
{
    /// <summary>Pools a block's rows. All blocks do so together.</summary>
    public Pooled(Workspace work, Rows rows)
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

        for (int v = 0; v < count; v++)
            Weights[v] = Weights[v] > 0 ? Weights[v] : total > 0 ? total / sums[^1] : 1;
        Observed = IsComplete ? null : Array.ConvertAll(Masses, mass => mass > 0 ? 1.0 : 0);
    }

    /// <summary>The mean of each vertex and coordinate, or that of the whole problem where there is no data.</summary>
    public double[] Means { get; }

    /// <summary>The total weight of each vertex and coordinate.</summary>
    public double[] Masses { get; }

    /// <summary>The mean mass of each vertex, or a typical one where there is no data.</summary>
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
}
