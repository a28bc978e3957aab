using System.Globalization;

namespace DistributedGfl.Tests.Models;

/// <summary>Regressions on features in their own units, which the iteration alone does not finish.</summary>
public class RawFeatureTests
{
    [Theory]
    [InlineData(1, 3, 1)]
    [InlineData(100, 3, 3)]
    [InlineData(1, 5, 3)]
    public void SacramentoIsProvenInDollarsSquareFeetAndDegrees(double lambda, int features, int blocks)
    {
        double[][] houses = Table("features.csv"), edges = Table("edges.csv");
        int[] columns = [1, 2, 3, 4, 9, 10];
        var graph = Graph.FromEdges(
            houses.Length, [.. edges.Select(e => (int)e[0])], [.. edges.Select(e => (int)e[1])], [.. edges.Select(e => e[2])]);
        double[][] rows = [.. houses.Select(house => columns.Take(features + 1).Select(k => house[k]).ToArray())];

        AssertProvenByItsDuals(graph, rows, "regression", lambda, EdgeNorm.L2, blocks);

        static double[][] Table(string file) => [.. File.ReadLines(SharedData.Path("sacramento/" + file)).Skip(1)
            .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];
    }

    [Theory]
    [InlineData("regression")]
    [InlineData("logistic")]
    [InlineData("hinge")]
    public void EveryLossAndNormIsProvenFromTinyLambdasToThoseThatFuseAll(string loss)
    {
        foreach (var (seed, lambda) in new[] { 1e-4, 1e-2, 1, 1e3, 1e6, 1e14 }.Index())
        {
            var random = new Random(seed);
            var graph = Shapes.Named("grid", 36, random, Shapes.Orders(1, random));
            double[][] rows = [.. Enumerable.Range(0, 36).Select(v => Row(v, loss, 1e4, random))];
            AssertProvenByItsDuals(graph, rows, loss, lambda, seed % 3 == 1 ? EdgeNorm.L1 : EdgeNorm.L2, 1 + (seed % 2 * 2));
        }
    }

    /// <summary>
    /// No ridge, a feature that is another's multiple, vertices without rows or edges, and with fewer rows than features.
    /// </summary>
    [Theory]
    [InlineData("regression")]
    [InlineData("logistic")]
    [InlineData("hinge")]
    public void SingularProblemsAgreeWithNewtonsMethod(string loss)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            var random = new Random(seed);
            var (sparsity, norm) = (seed % 2 * 0.05, seed < 2 ? EdgeNorm.L2 : EdgeNorm.L1);
            var graph = Shapes.Of(7, [(0, 1), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5)]);
            int[] vertices = [.. Enumerable.Range(0, 24).Select(row => row < 2 ? 4 : row % 3)];
            double[][] rows = [.. vertices.Select(v => Row(v, loss, 10, random)).Select(row => (double[])[.. row, 4 * row[1]])];
            var reference = new SmoothedNewton(graph, rows, vertices, loss, 0.5, 0, sparsity, norm);
            var model = new Model { Loss = Loss.Named(loss, 0), Sparsity = sparsity, Norm = norm };
            var problem = new Problem(graph, new Observations([.. rows.SelectMany(row => row)], 5, vertices), 0.5, model);

            var solution = problem.Solve(new SolverOptions { Partitions = 1 + seed, MaxIterations = 1600 });

            double optimum = reference.Optimum();
            Assert.True(solution.Status == SolveStatus.Optimal, $"Problem {seed} ends with a gap of {solution.Gap}.");
            double[] fit = [.. solution.Values.ToArray().Select(x => double.IsNaN(x) ? 0 : x)];
            Assert.Equal(1, reference.Objective(fit) / solution.Objective, 1e-9);
            Assert.InRange(solution.Bound / optimum, 1 - 1e-4, 1 + 1e-9);
        }
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(0, 1)]
    [InlineData(1, 0)]
    public void SeparableClassesTakeTheHingeToZeroAndLeaveTheLogisticLossUnproven(double lambda, double ridge)
    {
        var random = new Random(1);
        double[] areas = [.. Enumerable.Range(0, 12).Select(_ => 1000 + (1000 * random.NextDouble()))];
        var data = new Observations([.. areas.SelectMany(area => new[] { area > 1500 ? 1 : 0, area, 1990 + random.Next(20) })], 3);

        var hinge = new Problem(Graph.Chain(12), data, lambda, new Model { Loss = Loss.Hinge(ridge) }).Solve(tolerance: 1e-6);
        var logistic = new Problem(Graph.Chain(12), data, lambda, new Model { Loss = Loss.Logistic(ridge) }).Solve(tolerance: 1e-6);

        Assert.Equal((SolveStatus.Optimal, 0), (hinge.Status, hinge.Objective));
        Assert.Equal(logistic.Objective == 0 ? SolveStatus.Optimal : SolveStatus.Stalled, logistic.Status);
        Assert.InRange(logistic.Objective, 0, 1e-6);
    }

    /// <summary>An area, a year and a small rate, with an effect of the area that differs between vertices.</summary>
    private static double[] Row(int vertex, string loss, double scale, Random random)
    {
        double area = random.NextDouble(), year = random.NextDouble(), rate = random.NextDouble();
        double y = (vertex % 3 * area) - year + (4 * random.NextDouble()) - 2;
        return [loss == "regression" ? scale * (5 + y) : y > 0 ? 1 : 0, scale * (1 + area), 2000 + (30 * year), rate / scale];
    }

    /// <summary>
    /// With one row on each vertex and a ridge, a flow gives a bound in closed form: the intercept's outflow g fixes the row's slope
    /// t = -g, and the vertex adds -l*(t) - |t z + outflow|^2 / (2 ridge).
    /// </summary>
    private static void AssertProvenByItsDuals(Graph graph, double[][] rows, string loss, double lambda, EdgeNorm norm, int blocks)
    {
        const double Ridge = 0.1;
        int width = rows[0].Length;
        var model = new Model { Loss = Loss.Named(loss, Ridge), Norm = norm };
        var problem = new Problem(graph, new Observations([.. rows.SelectMany(row => row)], width), lambda, model);

        var solution = problem.Solve(new SolverOptions { Partitions = blocks, KeepDuals = true, MaxIterations = 1600 });

        Assert.True(solution.Status == SolveStatus.Optimal, $"Lambda {lambda} ends with a gap of {solution.Gap}.");
        double[] outflows = new double[rows.Length * width];
        foreach (var ((source, target, weight), flow) in graph.Edges.Zip(solution.Duals.ToArray().Chunk(width)))
        {
            Assert.InRange(norm == EdgeNorm.L1 ? flow.Max(Math.Abs) : Math.Sqrt(flow.Sum(u => u * u)), 0, lambda * weight * (1 + 1e-14));
            for (int k = 0; k < width; k++)
            {
                outflows[(source * width) + k] += flow[k];
                outflows[(target * width) + k] -= flow[k];
            }
        }

        double bound = rows.Zip(outflows.Chunk(width), (row, g) =>
            -Conjugate(-g[^1], row[0]) - (row.Skip(1).Zip(g, (z, own) => Math.Pow(own - (g[^1] * z), 2)).Sum() / (2 * Ridge))).Sum();
        var reference = new SmoothedNewton(graph, rows, [.. Enumerable.Range(0, rows.Length)], loss, lambda, Ridge, 0, norm);
        Assert.InRange(bound / reference.Objective(solution.Values.Span), 1 - 1.01e-6, 1 + 1e-9);

        double Conjugate(double slope, double y)
        {
            if (loss == "regression")
                return (slope * y) + (slope * slope / 2);
            double pull = y > 0 ? -slope : slope;
            Assert.InRange(pull, -1e-11, 1 + 1e-11);
            return loss == "hinge" ? -pull : pull is > 0 and < 1 ? (pull * Math.Log(pull)) + ((1 - pull) * Math.Log(1 - pull)) : 0;
        }
    }
}
