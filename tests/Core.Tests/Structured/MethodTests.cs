using DistributedGfl.Methods;

namespace DistributedGfl.Tests;

public sealed class MethodTests
{
    public static TheoryData<SolveMethod> All => [SolveMethod.Linearized, SolveMethod.Trails, SolveMethod.Checkerboard];

    public static MatrixTheoryData<SolveMethod, string> OnShapes => new(
        [SolveMethod.Linearized, SolveMethod.Trails, SolveMethod.Checkerboard],
        ["broken chain", "forest", "wheel", "grid", "dense", "random"]);

    [Theory]
    [MemberData(nameof(OnShapes))]
    public void AgreesWithCoordinateAscent(SolveMethod method, string shape)
    {
        var problem = Shapes.Problem(shape, 64, 1, shape == "dense" ? 0.01 : 0.3, seed: 5);
        var solution = problem.Solve(method);
        Reference.AssertCertified(problem, solution, 1e-10);
        Assert.Equal(method, solution.Method);
        Solving.AssertClose(Reference.Fit(problem), solution.Values, 1e-4);
    }

    [Theory]
    [MemberData(nameof(All))]
    public void TakesSparsityTheAbsoluteLossAndMissingValues(SolveMethod method)
    {
        // Soft-thresholding the fit without sparsity would give 0.16.
        var pair = new Problem(Graph.Chain(2), [3, 0.5], 0.3, [1, 5]).WithSparsity(0.4);
        Solving.AssertClose([2.3, 0.48], pair.Solve(method).Values, 1e-4);

        var random = new Random(3);
        double[] values = [.. Shapes.Signal(144, 1, random).Select(value => random.Next(8) == 0 ? double.NaN : value)];
        Model absolute = new() { Loss = Loss.Absolute };
        foreach (var model in new Model[] { new(), absolute, absolute with { Sparsity = 0.2 }, new() { Sparsity = 0.3 } })
        {
            var problem = new Problem(Graph.Grid(12, 12), new Observations(values, 1), 0.37, model);
            Solution solution = problem.Solve(method, tolerance: 1e-7), exact = problem.Solve();
            Assert.Equal(SolveStatus.Optimal, solution.Status);
            Assert.InRange(exact.Objective, solution.Bound, solution.Objective * (1 + 1e-9));
        }
    }

    [Theory]
    [MemberData(nameof(All))]
    public void ScalesAndShiftsWithTheData(SolveMethod method)
    {
        var problem = Shapes.Problem("grid", 100, 1, 0.4, seed: 2);
        var moved = new Problem(problem.Graph, [.. problem.Observations.Select(y => 1e-9 * (y + 1e4))], 0.4e-9, problem.VertexWeights);
        var solution = moved.Solve(method, tolerance: 1e-8);
        Assert.Equal(SolveStatus.Optimal, solution.Status);
        Assert.Equal(problem.Solve().Objective, 1e18 * solution.Objective, 1e-5);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void LinearizedFollowsEquations13And14(int blocks)
    {
        const double Lambda = 0.3, Rho = 0.7;
        var shape = Shapes.Problem("random", 30, 1, Lambda, seed: 9);
        var problem = new Problem(shape.Graph, shape.Observations, Lambda);
        Edge[] edges = [.. problem.Graph.Edges];
        double q = 2 * Lambda * Lambda * Enumerable.Range(0, 30)
            .Max(v => edges.Where(edge => edge.Source == v || edge.Target == v).Sum(edge => edge.Weight * edge.Weight));
        double[] beta = new double[30], alpha = new double[edges.Length], before = new double[edges.Length];
        List<double> expected = [], traced = [];
        for (int k = 0; k < 20; k++)
        {
            double[] side = [.. beta.Zip(problem.Observations, (b, y) => (Rho * q * b) + y)];
            foreach (var (e, (s, t, w)) in edges.Index())
            {
                side[s] = side[s] - (Lambda * w * ((2 * alpha[e]) - before[e]));
                side[t] = side[t] + (Lambda * w * ((2 * alpha[e]) - before[e]));
            }

            beta = [.. side.Select(sum => sum / ((Rho * q) + 1))];
            (before, alpha) = (alpha, [.. edges.Zip(alpha, (edge, a) =>
                Math.Clamp(a + (Rho * Lambda * edge.Weight * (beta[edge.Source] - beta[edge.Target])), -1, 1))]);
            expected.Add(Reference.Objective(problem, beta));
        }

        problem.Solve(
            new SolverOptions { Method = SolveMethod.Linearized, Rho = Rho, Trace = true, MaxIterations = 20, Partitions = blocks },
            check => traced.Add(check.Objective));
        Solving.AssertClose(expected, traced.ToArray(), 1e-10);
    }

    [Theory]
    [InlineData("grid")]
    [InlineData("wheel")]
    [InlineData("dense")]
    public void TrailsUseEachEdgeOnceAndAreAsFewAsEulerAllows(string shape)
    {
        var graph = Shapes.Named(shape, 49, new Random(1));
        var cover = TrailCover.Of(49, graph.List, Enumerable.Range(0, graph.EdgeCount));
        var steps = cover.Onward.Index().Where(stop => stop.Item >= 0)
            .Select(stop => (cover.Vertices[stop.Index], cover.Vertices[stop.Index + 1]));
        Assert.Equal(graph.Edges.Select(edge => (edge.Source, edge.Target)), steps.Select(step =>
            (Math.Min(step.Item1, step.Item2), Math.Max(step.Item1, step.Item2))).Order());
        int odd = graph.Edges.SelectMany(edge => new[] { edge.Source, edge.Target }).CountBy(v => v).Count(degree => degree.Value % 2 == 1);
        Assert.Equal(Math.Max(1, odd / 2), cover.Onward.Count(edge => edge < 0));
    }

    [Theory]
    [InlineData(SolveMethod.Trails)]
    [InlineData(SolveMethod.Checkerboard)]
    public void RefusesWhatItCannotDo(SolveMethod method)
    {
        Assert.Contains(
            "one block", Assert.Throws<ArgumentException>(() => Shapes.Problem("grid", 16, 1, 1, 1).Solve(method, blocks: 2)).Message);
        Assert.Contains("one value", Assert.Throws<ArgumentException>(() => Shapes.Problem("grid", 16, 2, 1, 1).Solve(method)).Message);
    }
}
