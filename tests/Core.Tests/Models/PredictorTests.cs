namespace DistributedGfl.Tests.Models;

public class PredictorTests
{
    [Theory]
    [InlineData(new[] { 1.0, 5, 100 }, new[] { 1.0, 1, 1 }, 5)]
    [InlineData(new[] { 1.0, 5, 100 }, new[] { 1.0, 1, 3 }, 100)]
    [InlineData(new[] { 1.0, 5, 100 }, new[] { 0.1, 0.2, 0.3 }, 52.5)]
    [InlineData(new[] { 1.0, double.NaN, 100 }, new[] { 1.0, 9, 0 }, 1)]
    [InlineData(new[] { 1.0, double.NaN, 100 }, new[] { 0.0, 9, 0 }, double.NaN)]
    public void SingleValuesGetTheWeightedMedian(double[] values, double[] weights, double expected) =>
        Assert.Equal([expected], Predictor.Values(Fit(values), [0, 1, 2], weights));

    /// <summary>The Fermat point sees each side under 120 degrees; a corner that is as wide is the median itself.</summary>
    [Fact]
    public void VectorsGetTheGeometricMedian()
    {
        var right = Fit([0, 0, 1, 0, 0, 1]);
        double fermat = (3 - Math.Sqrt(3)) / 6;

        Solving.AssertClose([fermat, fermat], Predictor.Values(right, [0, 1, 2]), 1e-8);
        Assert.Equal([0, 0], Predictor.Values(right, [0, 1, 2], norm: EdgeNorm.L1));
        Assert.Equal([1, 0], Predictor.Values(right, [0, 1, 2], [1, 2, 1]));
        Assert.Equal([0.5, 0.5], Predictor.Values(right, [1, 2]));
        Assert.Equal([0, 0.2], Predictor.Values(Fit([-1, 0, 0, 0.2, 1, 0]), [0, 1, 2]));
    }

    [Fact]
    public void ResponsesAreValuesProbabilitiesOrClasses()
    {
        Assert.Equal(7, Predictor.Response(Loss.Regression(), [2, 1], [3]));
        Assert.Equal(0.75, Predictor.Response(Loss.Logistic(), [1, 0], [Math.Log(3)]), 1e-15);
        Assert.Equal(0, Predictor.Response(Loss.Hinge(), [2, 1], [-3]));
        Assert.Throws<ArgumentException>(() => Predictor.Response(Loss.Regression(), [2, 1], []));
        Assert.Throws<ArgumentOutOfRangeException>(() => Predictor.Values(Fit([1, 2, 3]), [3]));
    }

    private static Solution Fit(double[] values) => new Problem(Graph.Chain(3), values, 0).Solve();
}
