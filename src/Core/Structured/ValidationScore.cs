namespace DistributedGfl.Structured;

/// <summary>How well one lambda predicts held-out rows.</summary>
public sealed class ValidationScore
{
    internal ValidationScore(double lambda, double error, double standardError, double gap) =>
        (Lambda, Error, StandardError, Gap) = (lambda, error, standardError, gap);

    /// <summary>The strength of the penalty.</summary>
    public double Lambda { get; }

    /// <summary>The mean over the folds of the mean squared error.</summary>
    public double Error { get; }

    /// <summary>The standard error of that mean.</summary>
    public double StandardError { get; }

    /// <summary>The largest relative duality gap among the folds' fits.</summary>
    public double Gap { get; }

    internal void Deconstruct(out double lambda, out double error, out double standardError, out double gap) =>
        (lambda, error, standardError, gap) = (Lambda, Error, StandardError, Gap);
}
