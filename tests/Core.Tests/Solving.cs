namespace DistributedGfl.Tests;

/// <summary>Short ways to run the solver.</summary>
internal static class Solving
{
    /// <summary>Each method, in one block and in several.</summary>
    public static TheoryData<SolveMethod, int> Ways => new()
    {
        { SolveMethod.Auto, 1 }, { SolveMethod.Auto, 3 },
        { SolveMethod.Matching, 1 }, { SolveMethod.Matching, 4 },
        { SolveMethod.NetworkLasso, 1 }, { SolveMethod.NetworkLasso, 2 },
    };

    public static Solution Solve(this Problem problem, SolverOptions options, Action<SolveProgress>? observe = null) =>
        Solver.Solve(problem, options, observe is null ? null : new Observer(observe), TestContext.Current.CancellationToken);

    public static Solution Solve(this Problem problem, SolveMethod method = SolveMethod.Auto, int blocks = 1, double tolerance = 1e-10) =>
        problem.Solve(new SolverOptions { Method = method, Partitions = blocks, Tolerance = tolerance });

    public static void AssertClose(IEnumerable<double> expected, ReadOnlyMemory<double> actual, double within)
    {
        Assert.Equal(expected.Count(), actual.Length);
        Assert.InRange(expected.Zip(actual.ToArray(), (a, b) => Math.Abs(a - b)).Max(), 0, within);
    }

    public sealed class Observer(Action<SolveProgress> observe) : IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => observe(value);
    }
}
