using System.Runtime.CompilerServices;
using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Losses;

/// <summary>a/2 ||x - y||^2 with a positive a on every vertex, plus a constant.</summary>
internal sealed class SquaredLoss(double[] values, double[]? weights, double constant = 0) : BlockLoss(values, weights)
{
    public override Certificate Certify(Workspace work, Survey survey, double[] fit) => new Certificate(constant, 0) + Certificate.Of(
        work, fit, (begin, end) => work.Width == 1 ? OfScalars(work, survey, fit, begin, end) : OfVectors(work, survey, fit, begin, end));

    public override Certificate CertifyStart(Workspace work, Survey survey, double[] fit) =>
        new Certificate(constant, 0) + Certificate.Of(work, fit, (_, _) => default);

    [MethodImpl(Hot.Loop)]
    private Certificate OfScalars(Workspace work, Survey survey, double[] fit, int begin, int end) =>
        OfVertices(work, survey, fit, begin, end, 1);

    [MethodImpl(Hot.Loop)]
    private Certificate OfVectors(Workspace work, Survey survey, double[] fit, int begin, int end) =>
        OfVertices(work, survey, fit, begin, end, work.Width);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Certificate OfVertices(Workspace work, Survey survey, double[] fit, int begin, int end, int width)
    {
        double[] observed = Values;
        double[]? masses = Weights;
        double objective = 0, gap = 0;
        for (int k = 0; k < width; k++)
        {
            double low = survey.Low[k], high = survey.High[k];
            for (int v = begin; v < end; v++)
            {
                // The most that the Lagrangian falls if x moves anywhere in the data's range, where an optimum lies.
                double a = masses?[v] ?? 1, x = fit[(v * width) + k], residual = observed[(v * width) + k] - x;
                double force = (a * residual) - work.Outflow(v, k, width);
                double move = double.MinNative(double.MaxNative(masses is null ? force : force / a, low - x), high - x);
                objective += 0.5 * a * residual * residual;
                gap += move * (force - (0.5 * a * move));
            }
        }

        return new Certificate(objective, gap);
    }
}
