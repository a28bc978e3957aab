using static DistributedGfl.Tests.Solving;

namespace DistributedGfl.Tests;

public class KnownAnswerTests
{
    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void SmallProblemsHaveTheAnswersWorkedByHand(SolveMethod method, int blocks)
    {
        var pair = Graph.Chain(2);
        var triangle = Graph.FromEdges(3, [0, 1, 0], [1, 2, 2]);

        Check(new Problem(pair, [0, 4], 1), [1, 3], 3);
        Check(new Problem(pair, [0, 4], 5), [2, 2], 4);
        Check(new Problem(pair, [0, 4], 0), [0, 4], 0);
        Check(new Problem(pair, [0, 4], 1, [1, 4]), [1, 3.75], 3.375);
        Check(new Problem(pair, [0, 0, 3, 4], 1), [0.6, 0.8, 2.4, 3.2], 4);
        Check(new Problem(triangle, [0, 3, 9], 1.5), [3, 3, 6], 18);
        Check(new Problem(triangle, [7, 7, 7], 1), [7, 7, 7], 0);
        Check(new Problem(Graph.FromEdges(3, [0, 1], [1, 2], [1, 0]), [0, 4, 9], 1), [1, 3, 9], 3);
        Check(new Problem(Graph.Chain(1), [5], 1), [5], 0);
        Check(new Problem(triangle, [0, 3, 9], 1e300), [4, 4, 4], 21);

        void Check(Problem problem, double[] fit, double objective)
        {
            var solution = problem.Solve(method, blocks, 1e-12);
            Assert.Equal(SolveStatus.Optimal, solution.Status);
            AssertClose(fit, solution.Values, 1e-5);
            Assert.Equal(objective, solution.Objective, 1e-10);
            Assert.InRange(solution.Bound, objective - 1e-10, objective);
        }
    }

    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void FitsAgreeWithDualCoordinateAscent(SolveMethod method, int blocks)
    {
        string[] shapes = ["chain", "broken chain", "shuffled chain", "forest", "star", "wheel", "ladder", "grid", "dense", "random"];
        for (int seed = 0; seed < 30; seed++)
        {
            var problem = Shapes.Problem(
                shapes[seed % shapes.Length], 30 + seed, seed < 20 ? 1 : seed - 18, seed % 3 == 0 ? 0.03 : 0.6, seed);
            double[] expected = Reference.Fit(problem);

            var solution = problem.Solve(method, blocks);

            Reference.AssertCertified(problem, solution, 1e-10);
            Assert.True(
                solution.Bound <= Reference.Objective(problem, expected),
                $"The bound of problem {seed} is above a feasible objective.");
            AssertClose(expected, solution.Values, method == SolveMethod.Auto && problem.Width == 1 ? 1e-9 : 5e-4);
        }
    }

    [Fact]
    public void LevelsThatTieAcrossAFullEdgeAreOneRegion()
    {
        // 0.1 + 2 * 0.1 is not 0.3 in binary.
        var solution = new Problem(Graph.FromEdges(3, [0, 1, 0], [1, 2, 2]), [0.1, 0.3, 0.9], 0.1).Solve();

        Assert.Equal([0, 0, 1], solution.Regions.ToArray());
    }
}
