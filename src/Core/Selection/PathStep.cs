namespace DistributedGfl;

/// <summary>
/// One fit of a path, and how well it does. Below, n is the number of observations and D is twice <see cref="Loss"/> over the
/// scale of the noise: its variance, but its mean size for the absolute loss and 1 for counts and classes.
/// </summary>
public sealed record PathStep
{
    internal PathStep()
    {
    }

    /// <summary>0 for the problem's graph, and i + 1 for <see cref="PathOptions.OtherGraphs"/>[i].</summary>
    public int Graph { get; internal init; }

    /// <summary>The strength of the penalty.</summary>
    public double Lambda { get; internal init; }

    /// <summary>The factor on the l1 norm of the fit.</summary>
    public double Sparsity { get; internal init; }

    /// <summary>Why this step's solve ended.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>The objective of the fit.</summary>
    public double Objective { get; internal init; }

    /// <summary>The relative duality gap.</summary>
    public double Gap { get; internal init; }

    /// <summary>The loss of all rows, without any penalty.</summary>
    public double Loss { get; internal init; }

    /// <summary>The number of regions.</summary>
    public int Regions { get; internal init; }

    /// <summary>
    /// How many numbers the fit has in effect taken from the data, df. For single values, the regions that have data and are not zero.
    /// </summary>
    public double DegreesOfFreedom { get; internal init; }

    /// <summary>D + 2 df.</summary>
    public double Aic { get; internal init; }

    /// <summary>D + df log n.</summary>
    public double Bic { get; internal init; }

    /// <summary>The BIC plus df log P, where P is the number of values on all vertices.</summary>
    public double ExtendedBic { get; internal init; }

    /// <summary>(Loss / n) / (1 - df / n)^2.</summary>
    public double Gcv { get; internal init; }

    /// <summary>The mean loss of an observation that was held out of the fit, or NaN without cross-validation.</summary>
    public double HeldOutLoss { get; internal init; } = double.NaN;

    /// <summary>The standard error of <see cref="HeldOutLoss"/>, from its spread over the folds.</summary>
    public double HeldOutError { get; internal init; } = double.NaN;

    /// <summary>The fit, with <see cref="PathOptions.KeepSolutions"/> and while the step is reported as progress.</summary>
    public Solution? Solution { get; internal init; }
}
