namespace DistributedGfl.Tests;

/// <summary>Problems whose answers are known without the solver.</summary>
internal static class Problems
{
    public const int LongLength = 8192;

    /// <summary>A chain that plain ADMM levels by diffusion, in tens of millions of iterations that never stall.</summary>
    public static Problem Long { get; } = Step(1, LongLength);

    /// <summary>With these options, a job on <see cref="Long"/> ends only when it is told to.</summary>
    public static SolverOptions Endless { get; } = new() { Rho = 1, Tolerance = 1e-12, Partitions = 2 };

    /// <summary>
    /// A grid whose left half is 0 and right half 1. Each half has rows x columns / 2 cells and is pulled by one edge a row, so it
    /// moves by d = 2 lambda / columns, and the optimum is rows x (columns d^2 / 2 + lambda (1 - 2d)).
    /// </summary>
    public static Problem Step(int rows, int columns, double lambda = 1) =>
        new(Graph.Grid(rows, columns), [.. Enumerable.Range(0, rows * columns).Select(v => v % columns < columns / 2 ? 0.0 : 1)], lambda);

    public static void AssertSolvesStep(Solution solution, int rows, int columns, double lambda = 1)
    {
        double shift = 2 * lambda / columns, optimum = rows * ((columns * shift * shift / 2) + (lambda * (1 - (2 * shift))));
        AssertCertifies(solution, optimum);

        // The objective is 1-strongly convex, so the gap bounds the distance to the optimum.
        double squares = solution.Values.ToArray().Select((x, v) => Math.Pow(x - (v % columns < columns / 2 ? shift : 1 - shift), 2)).Sum();
        Assert.Equal(rows * columns, solution.Values.Length);
        Assert.InRange(squares / 2, 0, 1.01e-6 * optimum);
    }

    public static void AssertCertifies(Solution solution, double optimum)
    {
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.InRange(solution.Objective, optimum * (1 - 1e-10), optimum * (1 + 1.01e-6));
        Assert.InRange(solution.Bound, optimum * (1 - 1.01e-6), optimum * (1 + 1e-10));
    }
}
