namespace DistributedGfl.Regressions;

/// <summary>log(1 + exp(-m)).</summary>
internal sealed class LogisticLoss(double ridge) : MarginLoss("logistic", ridge)
{
    public override double Curvature => 0.25;

    public override double Response(double prediction) => 1 / (1 + Math.Exp(-prediction));

    public override (double Slope, double Curvature) ConjugateAt(double pull, double rest) => (Math.Log(pull / rest), 1 / (pull * rest));

    protected override double Of(double margin) => Math.Max(0, -margin) + LogOfOnePlus(Math.Exp(-Math.Abs(margin)));

    protected override double Conjugate(double pull) =>
        pull is > 0 and < 1 ? (pull * Math.Log(pull)) + ((1 - pull) * LogOfOnePlus(-pull)) : 0;

    /// <summary>
    /// Newton's method on m - free - reach / (1 + exp(m)), which is convex below zero and concave above. Kept on the root's side of
    /// zero, it converges from any start.
    /// </summary>
    protected override double Pull(double free, double reach, double guess)
    {
        bool above = free + (0.5 * reach) > 0;
        double margin = free + (reach * guess);
        for (int round = 0; ; round++)
        {
            margin = above ? double.MaxNative(margin, 0) : double.MinNative(margin, 0);
            double pull = 1 / (1 + Math.Exp(margin)), curvature = pull * (1 - pull);
            double step = (free + (reach * pull) - margin) / (1 + (reach * curvature));
            if (!(Math.Abs(step) > 1e-5) || round == 100)
                return Math.Clamp(pull - (curvature * step), 0, 1);
            margin += step;
        }
    }

    /// <summary>Accurate for a small x, which double.LogP1 is not.</summary>
    private static double LogOfOnePlus(double x) => 1 + x is var sum && sum == 1 ? x : Math.Log(sum) * x / (sum - 1);
}
