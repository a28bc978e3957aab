using DistributedGfl.Structured;

namespace DistributedGfl.Tests;

/// <summary>What the tests of the structured problems share.</summary>
internal static class Trial
{
    public static SolverOptions Tight => new() { Tolerance = 1e-8, TimeLimit = TimeSpan.FromMinutes(1) };

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    public static double[] Numbers(int count, int seed) =>
        [.. Enumerable.Range(0, count).Select(i => new DistributedGfl.Generating.SeededNumbers((ulong)seed).Normal(i))];

    public static LinearOperator Identity(int size) =>
        LinearOperator.Sparse(size, size, Enumerable.Range(0, size).Select(i => (i, i, 1.0)));

    public static Solution Fit(this Regression regression, double lambda) => regression.Solve(lambda, Tight, null, Token).Solution;

    /// <summary>Both are optimal, and neither's bound is above the other's objective.</summary>
    public static void AssertSameOptimum(Solution expected, Solution actual)
    {
        Assert.Equal((SolveStatus.Optimal, SolveStatus.Optimal), (expected.Status, actual.Status));
        Assert.InRange(expected.Bound, 0, actual.Objective * (1 + 1e-12));
        Assert.InRange(actual.Bound, 0, expected.Objective * (1 + 1e-12));
    }
}
