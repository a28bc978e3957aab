using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;

namespace DistributedGfl.Losses;

/// <summary>The losses of a residual x - y: Huber's, with the squared loss at an infinite delta and the absolute loss at zero.</summary>
internal sealed class ResidualLoss(string name, double delta) : Loss(name, double.IsFinite(delta) ? delta : 0)
{
    internal override bool TakesSparsity => true;

    internal override bool IsQuadratic => double.IsInfinity(delta);

    internal override bool IsSeparable => true;

    /// <summary>The loss of one residual.</summary>
    public double Of(double residual)
    {
        double size = Math.Abs(residual), inner = double.MinNative(size, delta);
        return delta == 0 ? size : inner * (size - (0.5 * inner));
    }

    internal override int WidthFor(int columns) => columns;

    internal override BlockLoss Bind(Workspace work, Rows rows)
    {
        double sparsity = work.Settings.Model.Sparsity;
        if (IsQuadratic && sparsity == 0 && work.Peers.Combine([IsComplete(work, rows) ? 0 : 1], []).Sums[0] == 0)
            return new SquaredLoss(rows.Cells, rows.Weights);
        var pooled = new Pooled(work, rows, residual => delta == 0 ? 1 / residual : Math.Min(1, delta / residual));
        if (IsQuadratic && sparsity == 0 && pooled is { IsComplete: true, SharesMasses: true })
            return new SquaredLoss(pooled.Means, pooled.Weights, pooled.Scatter);

        // Thresholding the fit without sparsity is right only for equal masses, and coordinates that fuse on their own.
        bool shortcut = IsQuadratic && pooled is { IsComplete: true, IsEven: true }
            && work.Settings is { IsSeparable: true, Method: SolveMethod.Auto };
        var terms = TermsOf(rows, pooled, sparsity);
        if (!IsQuadratic)
            Centre(terms);
        return new PiecewiseLoss(this, rows, terms, pooled.Weights, shortcut ? sparsity : 0) { Observed = pooled.Observed };
    }

    private static bool IsComplete(Workspace work, Rows rows) =>
        rows.First is null && !work.Team.Any(rows.Count, [MethodImpl(Hot.Loop)] (begin, end) =>
        {
            double sum = 0;
            foreach (double cell in rows.Cells.AsSpan((begin * rows.Columns)..(end * rows.Columns)))
                sum += cell;
            return double.IsNaN(sum) || (rows.Weights is not null && rows.Weights.AsSpan(begin..end).Contains(0));
        });

    private Terms TermsOf(Rows rows, Pooled pooled, double sparsity)
    {
        if (IsQuadratic && sparsity == 0)
            return new Terms(pooled.Masses, pooled.Means, null, []);

        // No residual at an optimum is larger than this, and a larger delta would only cost digits.
        double reach = Math.Min(delta, pooled.Range + (sparsity > 0 ? pooled.Largest : 0));
        var knots = new KnotList();
        int width = rows.Columns;
        int[] first = new int[pooled.Means.Length + 1];
        for (int i = 0; i < pooled.Means.Length; i++)
        {
            for (int row = rows.Start(i / width); !IsQuadratic && row < rows.Start((i / width) + 1); row++)
            {
                double weight = rows.Weight(row), y = rows.Cells[(row * width) + (i % width)];
                if (weight == 0 || double.IsNaN(y))
                    continue;
                if (delta == 0)
                    knots.AddAbsolute(y, weight);
                else
                    knots.AddHuber(y, weight, reach);
            }

            if (sparsity > 0)
                knots.AddAbsolute(0, sparsity);
            first[i + 1] = knots.Close();
        }

        return new Terms(IsQuadratic ? pooled.Masses : new double[pooled.Means.Length], pooled.Means, first, [.. knots.Knots]);
    }

    /// <summary>Moves each centre from the mean to where its function is least.</summary>
    private static void Centre(Terms terms)
    {
        for (int i = 0; i < terms.Centres.Length; i++)
        {
            foreach (var knot in terms[i])
            {
                if (knot.Before >= 0)
                    break;
                terms.Centres[i] = knot.At + (knot.After < 0 && knot.Curvature > 0 ? -knot.After / knot.Curvature : 0);
            }
        }
    }
}
