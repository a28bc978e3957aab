using DistributedGfl.Prediction;
using DistributedGfl.Regressions;

namespace DistributedGfl;

/// <summary>Carries a fit over to vertices that it did not have.</summary>
public static class Predictor
{
    /// <summary>
    /// The values of a new vertex: the x that minimises the sum of w ||x - x_t|| over its neighbours t, which is their weighted
    /// geometric median. Neighbours without values are passed over, and if none is left the result is NaN.
    /// </summary>
    /// <param name="solution">The fit.</param>
    /// <param name="neighbours">The vertices of the fit that the new one is joined to.</param>
    /// <param name="weights">The weight w of each of those edges, or nothing for weights of 1.</param>
    /// <param name="norm">The norm on an edge. Under the l1 norm each value is a median of its own.</param>
    /// <exception cref="ArgumentException">A neighbour is not a vertex, or a weight is missing, negative or not finite.</exception>
    public static double[] Values(
        Solution solution, ReadOnlySpan<int> neighbours, ReadOnlySpan<double> weights = default, EdgeNorm norm = EdgeNorm.L2)
    {
        ArgumentNullException.ThrowIfNull(solution);
        if (!weights.IsEmpty && weights.Length != neighbours.Length)
            throw new ArgumentException($"There are {neighbours.Length} neighbours but {weights.Length} weights.", nameof(weights));
        var median = new GeometricMedian(solution.Width, norm);
        for (int i = 0; i < neighbours.Length; i++)
        {
            double weight = weights.IsEmpty ? 1 : weights[i];
            if ((uint)neighbours[i] >= solution.Regions.Length)
                throw new ArgumentOutOfRangeException(
                    nameof(neighbours), neighbours[i], $"The vertices are 0 to {solution.Regions.Length - 1}.");
            if (!(weight is >= 0 and <= double.MaxValue))
                throw new ArgumentOutOfRangeException(nameof(weights), weight, "A weight must be finite and not negative.");
            median.Add(solution.Values.Span.Slice(neighbours[i] * solution.Width, solution.Width), weight);
        }

        double[] values = new double[solution.Width];
        median.Take(values);
        return values;
    }

    /// <summary>
    /// What a vertex's coefficients predict for a row of features: the response under <see cref="Loss.Regression"/>, the probability
    /// of the class 1 under <see cref="Loss.Logistic"/>, and the class, 1 or 0, under <see cref="Loss.Hinge"/>.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// The loss is no regression, or there is not one coefficient for each feature and an intercept.
    /// </exception>
    public static double Response(Loss loss, ReadOnlySpan<double> coefficients, ReadOnlySpan<double> features)
    {
        if (loss is not RegressionLoss regression)
            throw new ArgumentException($"The {loss} loss has no features.", nameof(loss));
        return coefficients.Length == features.Length + 1
            ? regression.Response(RegressionLoss.Linear(features, coefficients))
            : throw new ArgumentException(
                $"{features.Length} features need {features.Length + 1} coefficients, not {coefficients.Length}.", nameof(coefficients));
    }
}
