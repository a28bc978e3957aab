namespace DistributedGfl.Regressions;

/// <summary>
/// A falling function of the margin m = s z x, where s is 1 for the class 1 and -1 for the class 0 or -1. Its slope is -s times a
/// pull from 0 to 1.
/// </summary>
internal abstract class MarginLoss(string name, double ridge) : RegressionLoss(name, ridge)
{
    public static double Sign(double y) => y > 0 ? 1 : -1;

    /// <summary>The derivatives of <see cref="Conjugate"/> at a pull, given with 1 - pull.</summary>
    public abstract (double Slope, double Curvature) ConjugateAt(double pull, double rest);

    public sealed override double Of(double prediction, double y) => Of(Sign(y) * prediction);

    public sealed override double Slope(double free, double reach, double y, double guess) =>
        -Sign(y) * Pull(Sign(y) * free, reach, Math.Abs(guess));

    public sealed override double Gap(double prediction, double y, double slope)
    {
        double margin = Sign(y) * prediction, pull = double.MinNative(Math.Abs(slope), 1);
        return double.MaxNative(Of(margin) + Conjugate(pull) + (pull * margin), 0);
    }

    public sealed override double Give(double slope) => double.MaxNative(double.MinNative(Math.Abs(slope), 1 - Math.Abs(slope)), 0);

    public sealed override double Confine(double slope, double y) => Sign(y) * slope > 0 ? 0 : slope;

    public sealed override double Load(double slope) => Math.Abs(slope);

    internal sealed override string? FaultIn(ReadOnlySpan<double> row) =>
        row[0] is 0 or 1 or -1 or double.NaN ? null
            : FormattableString.Invariant($"has the response {row[0]}, where a class is 1, or 0 or -1");

    protected abstract double Of(double margin);

    /// <summary>The conjugate at -pull.</summary>
    protected abstract double Conjugate(double pull);

    /// <summary>The pull at the margin free + reach * pull.</summary>
    protected abstract double Pull(double free, double reach, double guess);
}
