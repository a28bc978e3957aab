namespace DistributedGfl.Regressions;

/// <summary>1/2 (z x - y)^2.</summary>
internal sealed class LeastSquares(double ridge) : RegressionLoss("regression", ridge)
{
    public override double Of(double prediction, double y) => 0.5 * (prediction - y) * (prediction - y);

    public override double Response(double prediction) => prediction;

    public override double Slope(double free, double reach, double y, double guess) => (free - y) / (1 + reach);

    public override double Gap(double prediction, double y, double slope) => Of(prediction - y, slope);
}
