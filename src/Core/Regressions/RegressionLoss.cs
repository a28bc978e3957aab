using DistributedGfl.Blocks;
using DistributedGfl.Losses;

namespace DistributedGfl.Regressions;

/// <summary>
/// A loss l(z x, y) of a linear prediction. A row holds the response y and then the features z; x holds their coefficients and then
/// an intercept. The slope of a row is its dual: a subgradient of l in the prediction, for a weight of 1.
/// </summary>
internal abstract class RegressionLoss : Loss
{
    /// <summary>Each vertex works with matrices of this order.</summary>
    public const int MostFeatures = 1000;

    protected RegressionLoss(string name, double ridge)
        : base(name, ridge)
    {
        if (!(ridge is >= 0 and <= DataLimits.Largest))
            throw new ArgumentOutOfRangeException(nameof(ridge), ridge, "The ridge must be from 0 to 1e100.");
    }

    public double Ridge => Parameter;

    /// <summary>A typical second derivative of l.</summary>
    public virtual double Curvature => 1;

    internal override bool TakesSparsity => true;

    /// <summary>z x for a row's features, and coefficients that end with the intercept.</summary>
    public static double Linear(ReadOnlySpan<double> features, ReadOnlySpan<double> x) => Dense.Dot(features, x) + x[^1];

    public abstract double Of(double prediction, double y);

    /// <summary>The response that a prediction stands for.</summary>
    public abstract double Response(double prediction);

    /// <summary>The slope t of l at the prediction free - reach * t. An iterative search starts from the guess.</summary>
    public abstract double Slope(double free, double reach, double y, double guess);

    /// <summary>l(prediction) + l*(slope) - slope * prediction, which is zero only if the two belong together.</summary>
    public abstract double Gap(double prediction, double y, double slope);

    /// <summary>How freely a slope can change: l's curvature there, or its distance from the ends of its range.</summary>
    public virtual double Give(double slope) => 1;

    /// <summary>The nearest slope that scaling down can bring into its range.</summary>
    public virtual double Confine(double slope, double y) => slope;

    /// <summary>A slope as a share of the largest allowed.</summary>
    public virtual double Load(double slope) => 0;

    internal override int WidthFor(int columns) =>
        columns <= MostFeatures + 1
            ? columns
            : throw new ArgumentException($"A regression takes at most {MostFeatures} features, not {columns - 1}.");

    internal override BlockLoss Bind(Workspace work, Rows rows)
    {
        var design = new Design(this, rows);
        return new BlockRegression(work, design, Frame.For(work, design, rotated: !work.IsSeparable && work.Settings.Model.Sparsity == 0));
    }
}
