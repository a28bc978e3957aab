using static DistributedGfl.Tests.Solving;

namespace DistributedGfl.Tests;

public class PropertyTests
{
    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void EveryBoundIsBelowEveryObjective(SolveMethod method, int blocks)
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var problem = Shapes.Problem("random", 60, 1 + (seed % 3), 0.4, seed);
            double optimum = Reference.Objective(problem, Reference.Fit(problem));
            foreach (int limit in (int[])[1, 2, 7, 40])
            {
                var solution = problem.Solve(
                    new SolverOptions { Method = method, Partitions = blocks, MaxIterations = limit, Tolerance = 1e-12 });

                Assert.InRange(optimum, solution.Bound, solution.Objective * (1 + 1e-11));
                Assert.Equal(Reference.Objective(problem, solution.Values), solution.Objective, 1e-12 * optimum);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void TheFitFollowsAScalingOrShiftOfTheData(SolveMethod method, int blocks)
    {
        foreach (var (scale, shift, mass) in new[] { (1e-40, 0, 1), (1e60, 0, 1), (1, 1e6, 1), (-3, 17, 1), (1.0, 0.0, 1e-20) })
        {
            foreach (int width in (int[])[1, 2])
            {
                var problem = Shapes.Problem("local", 200, width, 0.3, width);
                var moved = new Problem(
                    problem.Graph,
                    [.. problem.Observations.Select(y => (y * scale) + shift)],
                    problem.Lambda * Math.Abs(scale) * mass,
                    [.. problem.VertexWeights!.Select(a => a * mass)]);

                Solution before = problem.Solve(method, blocks, 1e-7), after = moved.Solve(method, blocks, 1e-7);

                Assert.Equal(SolveStatus.Optimal, after.Status);
                AssertClose(after.Values.ToArray().Select(x => (x - shift) / scale), before.Values, 1e-4);
                Assert.InRange(after.Iterations, before.Iterations * 0.9, before.Iterations * 1.1);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void TheFitFollowsARelabelling(SolveMethod method, int blocks)
    {
        var problem = Shapes.Problem("grid", 144, 1, 0.4, 3);
        int[] label = [.. Enumerable.Range(0, 144)];
        new Random(4).Shuffle(label);

        Solution before = problem.Solve(method, blocks), after = Relabelled(problem, label).Solve(method, blocks);

        AssertClose(label.Select(v => after.Values.Span[v]), before.Values, 2e-4);
    }

    [Theory]
    [InlineData(SolveMethod.Auto, 1)]
    [InlineData(SolveMethod.Auto, 3)]
    [InlineData(SolveMethod.Matching, 1)]
    public void ALargeScatteredGraphIsRenumberedAndComesBackInItsOwnOrder(SolveMethod method, int blocks)
    {
        var problem = Shapes.Problem("grid", 270 * 270, 1, 0.05, 5, orders: 0.5);
        int[] label = [.. Enumerable.Range(0, 270 * 270)];
        new Random(6).Shuffle(label);
        var scattered = Relabelled(problem, label);
        Assert.True(Graphs.Locality.IsPoor(scattered.Graph));

        Solution before = problem.Solve(), after = scattered.Solve(method, blocks);

        Reference.AssertCertified(scattered, after, 1e-10);
        AssertClose(label.Select(v => after.Values.Span[v]), before.Values, 2e-3);
    }

    [Theory]
    [MemberData(nameof(Ways), MemberType = typeof(Solving))]
    public void OneComponentDoesNotAffectAnother(SolveMethod method, int blocks)
    {
        Problem first = Shapes.Problem("random", 80, 1, 0.3, 7), second = Shapes.Problem("wheel", 50, 1, 0.3, 8);
        var shifted = second.Graph.Edges.Select(edge => edge with { Source = edge.Source + 80, Target = edge.Target + 80 });
        Edge[] edges = [.. first.Graph.Edges, .. shifted];
        var both = new Problem(
            FromEdges(130, edges),
            [.. first.Observations, .. second.Observations.Select(y => y + 1000)],
            0.3,
            [.. first.VertexWeights!, .. second.VertexWeights!]);

        AssertClose(Reference.Fit(first), both.Solve(method, blocks).Values[..80], method == SolveMethod.Auto ? 1e-9 : 3e-4);
    }

    [Theory]
    [InlineData(SolveMethod.Auto, "local", 1, 1)]
    [InlineData(SolveMethod.Auto, "grid", 2, 1)]
    [InlineData(SolveMethod.Auto, "chain", 1, 1)]
    [InlineData(SolveMethod.Auto, "local", 1, 2)]
    [InlineData(SolveMethod.Matching, "local", 1, 1)]
    public void TheSameBitsComeOutWhateverTheThreads(SolveMethod method, string shape, int width, int blocks)
    {
        var problem = Shapes.Problem(shape, 60_000, width, 0.1, 9);
        var options = new SolverOptions { Method = method, Partitions = blocks, Tolerance = 1e-4 };

        var solutions = ((int[])[1, 4, 4]).Select(threads => problem.Solve(options with { Threads = threads })).ToList();

        Assert.All(solutions, solution =>
        {
            Assert.True(solution.Values.Span.SequenceEqual(solutions[0].Values.Span));
            Assert.Equal(solutions[0].Outcome, solution.Outcome);
        });
    }

    private static Problem Relabelled(Problem problem, int[] label)
    {
        double[] values = new double[label.Length], weights = new double[label.Length];
        for (int v = 0; v < label.Length; v++)
            (values[label[v]], weights[label[v]]) = (problem.Observations[v], problem.VertexWeights![v]);
        Edge[] edges = [.. problem.Graph.Edges.Select(edge => new Edge(label[edge.Source], label[edge.Target], edge.Weight))];
        return new Problem(FromEdges(label.Length, edges), values, problem.Lambda, weights);
    }

    private static Graph FromEdges(int count, Edge[] edges) =>
        Graph.FromEdges(
            count,
            [.. edges.Select(edge => edge.Source)],
            [.. edges.Select(edge => edge.Target)],
            [.. edges.Select(edge => edge.Weight)]);
}
