using DistributedGfl.Blocks;

namespace DistributedGfl.Admm;

/// <summary>
/// Finds the rho at which the fit and the flow have equally far to go, each in its own norm, from how far they went between two
/// checks. This is the primal weight of Applegate et al. (2021), and needs no curvature in the loss.
/// </summary>
internal sealed class RhoBalance(Workspace work, Scaling scaling)
{
    private readonly double[] _values = [.. work.Values], _flow = new double[work.Flow.Length];

    /// <summary>The next rho, from the last one, the block's flow and the primal iterate. All blocks call it together.</summary>
    public double Next(double rho, double[] values)
    {
        int width = work.Width;
        double primal = 0, dual = 0;
        var parts = work.Team.Map(work.VertexCount, (begin, end) => Moved(values, _values, begin, end, v => 2 * scaling.Stiffness(v)));
        foreach (var part in parts)
            primal += part;
        foreach (var part in work.Team.Map(work.Block.EdgeCount, (begin, end) => Moved(work.Flow, _flow, begin, end, Share)))
            dual += part;
        double[] total = work.Peers.Combine([primal, dual], []).Sums;
        double balanced = Math.Sqrt(total[1] / total[0]) / scaling.Survey.MeanMass;
        return balanced > 0 && double.IsFinite(balanced) ? Math.Clamp(Math.Sqrt(rho * balanced), rho / 16, rho * 4) : rho;

        double Share(int e) => (e < work.Edges.Count ? 1 : 0.5) / scaling.Step(e);

        double Moved(double[] now, double[] before, int begin, int end, Func<int, double> weight)
        {
            double sum = 0;
            for (int item = begin; item < end; item++)
            {
                double square = 0;
                for (int i = item * width; i < (item + 1) * width; i++)
                    (square, before[i]) = (square + ((now[i] - before[i]) * (now[i] - before[i])), now[i]);
                sum += weight(item) * square;
            }

            return sum;
        }
    }
}
