using DistributedGfl.Blocks;
using DistributedGfl.Losses;

namespace DistributedGfl.Cuts;

/// <summary>What minimum cuts need of a loss: a squared one, or terms with a range that holds an optimum.</summary>
internal sealed record ScalarLoss(double[] Values, double[]? Weights, Terms? Terms, double Low, double High)
{
    public static ScalarLoss Of(Workspace work, Survey survey) =>
        new(work.Values, work.Weights, work.Loss.Terms, survey.Low[0], survey.High[0]);

    /// <summary>The curvature of the quadratic part at v.</summary>
    public double Mass(int v) => Terms?.Masses[v] ?? Weights?[v] ?? 1;

    public ILevelling Levelling(RegionNetwork network) =>
        Terms is null ? new MeanLevelling(Values, Weights, network) : new KnotLevelling(Terms, Low, High, network);
}
