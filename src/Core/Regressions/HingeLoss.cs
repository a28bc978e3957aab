namespace DistributedGfl.Regressions;

/// <summary>max(0, 1 - m): a support vector machine at each vertex.</summary>
internal sealed class HingeLoss(double ridge) : MarginLoss("hinge", ridge)
{
    public override double Response(double prediction) => double.IsNaN(prediction) ? prediction : prediction > 0 ? 1 : 0;

    public override (double Slope, double Curvature) ConjugateAt(double pull, double rest) => (-1, 0);

    protected override double Of(double margin) => Math.Max(0, 1 - margin);

    protected override double Conjugate(double pull) => -pull;

    protected override double Pull(double free, double reach, double guess) => double.MinNative(double.MaxNative((1 - free) / reach, 0), 1);
}
