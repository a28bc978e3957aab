namespace DistributedGfl.Tests;

public class StoppingTests
{
    private static readonly Problem Slow = Shapes.Problem("grid", 2_500, 2, 2, 1);

    [Theory]
    [MemberData(nameof(Solving.Ways), MemberType = typeof(Solving))]
    public void AnIterationLimitIsKeptExactly(SolveMethod method, int blocks)
    {
        var solution = Slow.Solve(new SolverOptions { Method = method, Partitions = blocks, MaxIterations = 13 });

        Assert.Equal((SolveStatus.IterationLimit, 13), (solution.Status, solution.Iterations));
        Assert.True(solution.Gap > 1e-6);
    }

    [Theory]
    [MemberData(nameof(Solving.Ways), MemberType = typeof(Solving))]
    public void CancellingGivesTheBestFitSoFar(SolveMethod method, int blocks)
    {
        using var cancel = new CancellationTokenSource();
        double best = double.PositiveInfinity;
        var observer = new Solving.Observer(progress =>
        {
            best = Math.Min(best, progress.Objective);
            if (progress.Iteration > 0)
                cancel.Cancel();
        });

        var solution = Solver.Solve(
            Slow, new SolverOptions { Method = method, Partitions = blocks, Tolerance = 1e-12 }, observer, cancel.Token);

        Assert.Equal((SolveStatus.Cancelled, best), (solution.Status, solution.Objective));
        Assert.Equal(Reference.Objective(Slow, solution.Values), best, 1e-9);
    }

    [Fact]
    public void ATimeLimitEndsTheSolve() =>
        Assert.Equal(SolveStatus.TimeLimit, Slow.Solve(new SolverOptions { TimeLimit = TimeSpan.FromTicks(1) }).Status);

    [Theory]
    [MemberData(nameof(Solving.Ways), MemberType = typeof(Solving))]
    public void AToleranceBeyondDoublePrecisionStalls(SolveMethod method, int blocks)
    {
        var solution = Shapes.Problem("random", 50, 1, 0.3, 2).Solve(method, blocks, 1e-17);

        Assert.Equal(SolveStatus.Stalled, solution.Status);
        Assert.InRange(solution.Gap, 1e-17, 1e-12);
    }

    [Fact]
    public void AnObserverThatThrowsEndsAllBlocks() =>
        Assert.Throws<TimeoutException>(() => Slow.Solve(new SolverOptions { Partitions = 3 }, _ => throw new TimeoutException()));

    [Fact]
    public void BadArgumentsAreNamed()
    {
        var chain = Graph.Chain(3);
        var problem = new Problem(chain, [1, 2, 4], 1);

        Refused("lambda", () => new Problem(chain, [1, 2, 3], double.NaN));
        Refused("4 values", () => new Problem(chain, [1, 2, 3, 4], 1));
        Refused("Row 1", () => new Problem(chain, [1, double.PositiveInfinity, 3], 1));
        Refused("Row 2", () => new Problem(chain, [1, 2, 3], 1, [1, 1, -1]));
        Refused("smaller unit", () => new Problem(chain, [1e-200, 0, 2e-200], 1));
        Refused("Tolerance", () => problem.Solve(new SolverOptions { Tolerance = 0 }));
        Refused("Partitions", () => problem.Solve(new SolverOptions { Partitions = 0 }));
        Refused("shares a vertex", () => problem.Solve(new SolverOptions { Matching = chain }));
        Refused("not an edge", () => problem.Solve(new SolverOptions { Matching = Graph.FromEdges(3, [0], [2]) }));

        static void Refused(string cause, Func<object> act) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(act).Message);
    }
}
