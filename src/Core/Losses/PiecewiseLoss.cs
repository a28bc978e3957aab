using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Losses;

/// <summary>A loss of residuals that is not plainly squared: robust, sparse, or with missing values.</summary>
/// <param name="loss">The loss of a residual.</param>
/// <param name="rows">The block's data.</param>
/// <param name="terms">Each vertex's loss and sparsity penalty.</param>
/// <param name="weights">Typical curvatures.</param>
/// <param name="threshold">The sparsity, if the solver is to leave it out and its fit be soft-thresholded; otherwise 0.</param>
internal sealed class PiecewiseLoss(ResidualLoss loss, Rows rows, Terms terms, double[] weights, double threshold)
    : BlockLoss(terms.Centres, weights)
{
    public override Terms? Terms => threshold > 0 ? null : terms;

    public override Certificate Certify(Workspace work, Survey survey, double[] fit) =>
        Certificate.Of(work, fit, (begin, end) => OfVertices(work, survey, fit, begin, end));

    [MethodImpl(Hot.Loop)]
    private Certificate OfVertices(Workspace work, Survey survey, double[] fit, int begin, int end)
    {
        int width = work.Width;
        double objective = 0, gap = 0, sparsity = work.Settings.Model.Sparsity;
        for (int v = begin; v < end; v++)
        {
            for (int k = 0, i = v * width; k < width; k++, i++)
            {
                for (int row = rows.Start(v); row < rows.Start(v + 1); row++)
                    objective += rows.Cells[(row * width) + k] is var y && double.IsNaN(y) ? 0 : rows.Weight(row) * loss.Of(fit[i] - y);
                objective += sparsity * Math.Abs(fit[i]);
                gap += terms.Fall(i, fit[i], work.Outflow(v, k, width), survey.Low[k], survey.High[k]);
            }
        }

        return new Certificate(objective, gap);
    }

    public override double[] Present(Survey survey, double[] fit)
    {
        double shrink = threshold / (terms.Masses.Length > 0 ? terms.Masses[0] : 1);
        return threshold == 0 ? fit : Array.ConvertAll(fit, x => x - Math.Clamp(x, -shrink, shrink));
    }

    public override void Polish(Workspace work, Regions regions, double[] fit, int begin, int end)
    {
        if (work.Settings.Model.Sparsity > 0 && threshold == 0)
            FindZeros(work, regions, fit, begin, end);
        else if (Observed is not null && !work.IsSeparable)
            Drainage.Run(work, Observed);
    }

    /// <summary>Makes a region exactly zero if, with the flows on its border held, neither a rise nor a fall from zero would pay.</summary>
    private void FindZeros(Workspace work, Regions regions, double[] fit, int begin, int end)
    {
        int width = work.Width;
        double[] below = new double[fit.Length], above = new double[fit.Length];
        for (int v = 0; v < work.VertexCount; v++)
        {
            for (int k = begin, i = (v * width) + k; k < end; k++, i++)
            {
                var slopes = terms.Slopes(i, 0);
                double outflow = work.Outflow(v, k, width);
                (below[i], above[i]) = ((slopes.Below + outflow) / Weights![v], (slopes.Above + outflow) / Weights[v]);
            }
        }

        RegionAveraging.Flatten(work, regions, below, begin, end);
        RegionAveraging.Flatten(work, regions, above, begin, end);
        for (int i = 0; i < fit.Length; i++)
            fit[i] = below[i] < 0 && above[i] > 0 ? 0 : fit[i];
    }
}
