namespace DistributedGfl.Structured;

/// <summary>How well one lambda predicts held-out rows.</summary>
/// <param name="Lambda">The strength of the penalty.</param>
/// <param name="Error">The mean over the folds of the mean squared error.</param>
/// <param name="StandardError">The standard error of that mean.</param>
/// <param name="Gap">The largest relative duality gap among the folds' fits.</param>
public readonly record struct ValidationScore(double Lambda, double Error, double StandardError, double Gap);
