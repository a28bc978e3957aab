using DistributedGfl.Admm;
using DistributedGfl.Blocks;
using DistributedGfl.Coordination;
using DistributedGfl.Threading;

namespace DistributedGfl.Tests;

public class IterationTests
{
    /// <summary>Every vector width against Algorithm 1 of Yu, Yang and Zhang as printed, at every length around a slice.</summary>
    [Theory]
    [InlineData("local", 1, SolveMethod.Matching)]
    [InlineData("local", 3, SolveMethod.Matching)]
    [InlineData("wheel", 1, SolveMethod.NetworkLasso)]
    [InlineData("wheel", 2, SolveMethod.Matching)]
    [InlineData("grid", 1, SolveMethod.NetworkLasso)]
    [InlineData("grid", 2, SolveMethod.NetworkLasso)]
    public void KernelsFollowThePapersAlgorithm(string shape, int width, SolveMethod method)
    {
        foreach (int count in Enumerable.Range(4, 32).Append(90))
        {
            var problem = Shapes.Problem(shape, count, width, 0.2, count);
            double[] expected = PapersAlgorithm(problem, method, 0.7, 12);
            foreach (int bits in (int[])[0, 128, 256, 512])
            {
                var options = new SolverOptions { Method = method, Rho = 0.7, VectorBits = bits };

                Solving.AssertClose(expected, Iterate(problem, options, precise: true, 12), 1e-12);
                Solving.AssertClose(expected, Iterate(problem, options, precise: false, 12), 1e-4);
            }
        }
    }

    [Theory]
    [InlineData("grid", 1, SolveMethod.Auto)]
    [InlineData("local", 2, SolveMethod.Auto)]
    [InlineData("local", 1, SolveMethod.Matching)]
    public void EveryVectorWidthAndTheWavefrontGiveTheBitsOfTheScalarLoop(string shape, int width, SolveMethod method)
    {
        var problem = Shapes.Problem(shape, 80_000, width, 0.2, 1);
        double[] scalar = Iterate(problem, new SolverOptions { Method = method, VectorBits = 0 }, precise: false, 9, stride: 1);

        foreach (int bits in (int[])[128, 256, 512])
        {
            var options = new SolverOptions { Method = method, VectorBits = bits };
            Assert.True(scalar.AsSpan().SequenceEqual(Iterate(problem, options, false, 9, threads: 2)));
        }
    }

    [Theory]
    [InlineData("grid", SolveMethod.NetworkLasso)]
    [InlineData("local", SolveMethod.Matching)]
    public void AWavefrontBesideABorderKeepsTheIterates(string shape, SolveMethod method)
    {
        var problem = Shapes.Problem(shape, 400 * 400, 1, 0.02, 1);
        var options = new SolverOptions { Method = method, Rho = 1, MaxIterations = 11 };

        Solution whole = problem.Solve(options), split = problem.Solve(options with { Partitions = 2, Threads = 4 });

        Assert.InRange(whole.Gap, 1e-6, 0.9);
        Assert.Equal(whole.Bound, split.Bound, 1e-11 * whole.Objective);
        Solving.AssertClose(whole.Values.ToArray(), split.Values, 1e-10);
    }

    [Theory]
    [InlineData("grid", SolveMethod.Auto)]
    [InlineData("wheel", SolveMethod.Matching)]
    public void IteratingAllocatesNothing(string shape, SolveMethod method) =>
        With(Shapes.Problem(shape, 40_000, 2, 0.2, 1), new SolverOptions { Method = method }, precise: true, threads: 2, iteration =>
        {
            iteration.Advance(2);
            long before = GC.GetAllocatedBytesForCurrentThread();
            iteration.Advance(10);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        });

    [Theory]
    [InlineData(SolveMethod.Matching)]
    [InlineData(SolveMethod.NetworkLasso)]
    public void TheTraceDoesNotDependOnTheBlocks(SolveMethod method)
    {
        var problem = Shapes.Problem("local", 300, 2, 0.3, 2);
        foreach (int blocks in (int[])[1, 5])
        {
            List<SolveProgress> trace = [];
            problem.Solve(
                new SolverOptions { Method = method, Rho = 0.4, Trace = true, MaxIterations = 15, Partitions = blocks }, trace.Add);

            Assert.Equal(Enumerable.Range(1, 15), trace.Select(row => row.Iteration));
            Assert.All(trace, row =>
                Assert.Equal(Reference.Objective(problem, PapersAlgorithm(problem, method, 0.4, row.Iteration)), row.Objective, 1e-9));
        }
    }

    private static double[] Iterate(Problem problem, SolverOptions options, bool precise, int count, int? stride = null, int threads = 1)
    {
        double[] values = new double[problem.Observations.Length];
        With(problem, options, precise, threads, iteration =>
        {
            while (iteration.Count < count)
                iteration.Advance(stride ?? count);
            iteration.ReadValues(values);
        });
        return values;
    }

    private static void With(Problem problem, SolverOptions options, bool precise, int threads, Action<Iteration> use)
    {
        var plan = new BlockPlan(problem, options, 1);
        new LocalExchange(new Coordinator(plan.Settings), 1).Run((block, link) =>
        {
            using var team = new Team(threads);
            var work = new Workspace(plan[block], plan.Settings, link, team);
            use(Iteration.Create(work, new Scaling(work, Survey.Take(work)), precise, null));
        });
    }

    /// <summary>Equations (20) and (21) with Lemma 2, then the updates of z and u, all from zero.</summary>
    private static double[] PapersAlgorithm(Problem problem, SolveMethod method, double rho, int iterations)
    {
        int count = problem.Graph.VertexCount, width = problem.Width;
        HashSet<int> taken = [];
        var isPair = problem.Graph.Edges.ToLookup(edge =>
            method == SolveMethod.Matching
            && !taken.Contains(edge.Source) && !taken.Contains(edge.Target) && taken.Add(edge.Source) && taken.Add(edge.Target));
        var rest = isPair[false].ToArray();
        double[] x = new double[count * width], u = new double[rest.Length * width], z = new double[u.Length];
        double[] curvature =
        [
            .. Enumerable.Range(0, count)
                .Select(v => (problem.VertexWeights![v] / 2) + (rho * rest.Count(edge => edge.Source == v || edge.Target == v))),
        ];
        for (int iteration = 0; iteration < iterations; iteration++)
        {
            double[] t = new double[x.Length];
            for (int i = 0; i < u.Length; i++)
            {
                var (source, target) = Ends(rest[i / width], i % width);
                t[source] += -(u[i] + (rho * z[i])) - (rho * (x[source] + x[target]));
                t[target] += u[i] + (rho * z[i]) - (rho * (x[source] + x[target]));
            }

            x = [.. t.Select((term, i) =>
                ((problem.VertexWeights![i / width] * problem.Observations[i]) - term) / (2 * curvature[i / width]))];
            foreach (var pair in isPair[true])
            {
                double first = curvature[pair.Source], second = curvature[pair.Target], lambda = problem.Lambda * pair.Weight;
                double distance = Length(k => x[Ends(pair, k).Source] - x[Ends(pair, k).Target]);
                for (int k = 0; k < width; k++)
                {
                    var (source, target) = Ends(pair, k);
                    double mean = ((first * x[source]) + (second * x[target])) / (first + second);
                    double pull = lambda * (x[source] - x[target]) / (2 * distance);
                    (x[source], x[target]) = 2 * first * second * distance <= (first + second) * lambda
                        ? (mean, mean)
                        : (x[source] - (pull / first), x[target] + (pull / second));
                }
            }

            for (int e = 0; e < rest.Length; e++)
            {
                double[] drop = [.. Enumerable.Range(0, width).Select(k => x[Ends(rest[e], k).Source] - x[Ends(rest[e], k).Target])];
                double keep = Math.Max(0, 1 - (problem.Lambda * rest[e].Weight / rho / Length(k => drop[k] - (u[(e * width) + k] / rho))));
                for (int k = 0, i = e * width; k < width; k++, i++)
                {
                    z[i] = keep * (drop[k] - (u[i] / rho));
                    u[i] += rho * (z[i] - drop[k]);
                }
            }
        }

        return x;

        (int Source, int Target) Ends(Edge edge, int k) => ((edge.Source * width) + k, (edge.Target * width) + k);

        double Length(Func<int, double> coordinate) => Math.Sqrt(Enumerable.Range(0, width).Sum(k => Math.Pow(coordinate(k), 2)));
    }
}
