using DistributedGfl.Blocks;
using DistributedGfl.Losses;
using DistributedGfl.Regressions;

namespace DistributedGfl;

/// <summary>How the fit x of a vertex is compared with each of its rows of observations. A row's weight multiplies its loss.</summary>
public abstract class Loss
{
    private protected Loss(string name, double parameter = 0) => (Name, Parameter) = (name, parameter);

    /// <summary>1/2 (x - y)^2 for each column y. The fit of a region is near its mean.</summary>
    public static Loss Squared { get; } = new ResidualLoss("squared", double.PositiveInfinity);

    /// <summary>|x - y| for each column y. The fit of a region is near its median, whatever the outliers.</summary>
    public static Loss Absolute { get; } = new ResidualLoss("absolute", 0);

    /// <summary>
    /// Half the Poisson deviance of a count, which is the first column; a second column is its exposure. The fit is a rate, and the
    /// penalty is on its logarithm.
    /// </summary>
    public static Loss Poisson { get; } = new CountLoss(bounded: false);

    /// <summary>
    /// Half the binomial deviance of a number of successes, which is the first column; a second column is the number of trials. The
    /// fit is a probability, and the penalty is on its logit.
    /// </summary>
    public static Loss Binomial { get; } = new CountLoss(bounded: true);

    /// <summary>The name by which the loss is stored with a job.</summary>
    public string Name { get; }

    /// <summary>The one number that, with the name, makes the loss again.</summary>
    internal double Parameter { get; }

    internal virtual bool TakesSparsity => false;

    /// <summary>Whether it is solved as a squared loss, so that Lemma 2 of the matching method applies.</summary>
    internal virtual bool IsQuadratic => false;

    /// <summary>Whether it is a sum over coordinates, so that minimum cuts can finish it.</summary>
    internal virtual bool IsSeparable => false;

    /// <summary>A number that no vertex's loss is below.</summary>
    internal virtual double Floor => 0;

    /// <summary>For each column y, r^2 / 2 while r = |x - y| is at most delta, and delta (r - delta / 2) beyond.</summary>
    /// <param name="delta">The size of residual from which a value counts as an outlier.</param>
    public static Loss Huber(double delta) => delta is > 0 and <= DataLimits.Largest
        ? new ResidualLoss("huber", delta)
        : throw new ArgumentOutOfRangeException(nameof(delta), delta, "Huber's delta must be positive and finite.");

    /// <summary>
    /// A linear regression at each vertex, 1/2 (z x - y)^2. A row holds the response y and then the features z, and counts only if it
    /// is complete. The fit x holds the features' coefficients and then an intercept.
    /// </summary>
    /// <param name="ridge">Adds half of this times the squared coefficients, but not the intercept, at every vertex.</param>
    public static Loss Regression(double ridge = 0) => new LeastSquares(ridge);

    /// <summary>
    /// As <see cref="Regression"/>, for a response that is a class (1, or 0 or -1): log(1 + exp(-y z x)), with y = 1 or -1.
    /// </summary>
    public static Loss Logistic(double ridge = 0) => new LogisticLoss(ridge);

    /// <summary>As <see cref="Logistic"/>, with the loss of a support vector machine: max(0, 1 - y z x).</summary>
    public static Loss Hinge(double ridge = 0) => new HingeLoss(ridge);

    /// <summary>A convex loss of your own. To solve it on a cluster, register it with every silo.</summary>
    public static Loss Custom(IVertexLoss loss) => new CustomLoss(loss);

    /// <inheritdoc/>
    public override string ToString() => Name;

    /// <summary>The loss with a stored name. One that is not built in is a <see cref="CustomLoss"/> that is yet to be resolved.</summary>
    internal static Loss Named(string name, double parameter) => name switch
    {
        "squared" => Squared,
        "absolute" => Absolute,
        "huber" => Huber(parameter),
        "poisson" => Poisson,
        "binomial" => Binomial,
        "regression" => Regression(parameter),
        "logistic" => Logistic(parameter),
        "hinge" => Hinge(parameter),
        _ => CustomLoss.Unresolved(name),
    };

    /// <summary>The number of values on a vertex, for rows of so many columns.</summary>
    /// <exception cref="ArgumentException">The loss cannot use such rows.</exception>
    internal abstract int WidthFor(int columns);

    /// <summary>What is impossible about a row of numbers and NaNs, as the rest of a sentence, or null.</summary>
    internal virtual string? FaultIn(ReadOnlySpan<double> row) => null;

    /// <summary>The loss on one block's rows. All blocks call it together, so it may use their <see cref="Workspace.Peers"/>.</summary>
    internal abstract BlockLoss Bind(Workspace work, Rows rows);
}
