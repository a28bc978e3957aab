using System.Globalization;

namespace DistributedGfl.Tests;

/// <summary>The burglary data of Yu, Yang and Zhang, with the optima and the objectives that they recorded.</summary>
public class ChicagoTests
{
    [Theory]
    [MemberData(nameof(Solving.Ways), MemberType = typeof(Solving))]
    public void BothOptimaAreReached(SolveMethod method, int blocks)
    {
        foreach (var (lambda, optimum) in new[] { (0.025, 0.320530709792960), (0.125, 0.418640959359809) })
        {
            var solution = Load(lambda).Solve(method, blocks, 1e-6);

            Assert.Equal(SolveStatus.Optimal, solution.Status);

            // The recorded figures are objectives of iterates, good to about twelve digits.
            Assert.InRange(optimum, solution.Bound, solution.Objective * (1 + 1e-11));
        }
    }

    [Theory]
    [InlineData(SolveMethod.Matching, "005_algorithm1", 0.025, 0, 1)]
    [InlineData(SolveMethod.Matching, "005_algorithm1", 0.025, 6, 4)]
    [InlineData(SolveMethod.Matching, "025_algorithm1", 0.125, 3, 7)]
    [InlineData(SolveMethod.NetworkLasso, "005_Network", 0.025, 2, 7)]
    [InlineData(SolveMethod.NetworkLasso, "025_Network", 0.125, 5, 1)]
    public void TheTraceIsTheAuthors(SolveMethod method, string file, double lambda, int run, int blocks)
    {
        bool matching = method == SolveMethod.Matching;
        double[] recorded =
            [.. Rows($"authors/ChiCrime{file}_obj_rhos.csv", header: 0).Skip(2000 * run).Take(2000).Select(row => row[0] / 2)];
        List<SolveProgress> trace = [];

        Load(lambda).Solve(
            new SolverOptions
            {
                Method = method,
                Rho = Math.Pow(2, run) / (matching ? 2 : 4),
                Matching = matching ? Edges("matching.csv") : null,
                Partitions = blocks,
                Trace = true,
                Tolerance = 1e-16,
                MaxIterations = 2000,
            },
            trace.Add);

        Solving.AssertClose(recorded, trace.Select(row => row.Objective).ToArray(), 1e-8);
    }

    private static Problem Load(double lambda) => new(Edges("edges.csv"), [.. Rows("values.csv").Select(row => row[1])], lambda);

    private static Graph Edges(string file) => Shapes.Of(2167, Rows(file).Select(row => ((int)row[0] - 1, (int)row[1] - 1)));

    private static IEnumerable<double[]> Rows(string file, int header = 1) => File.ReadLines(SharedData.Path("chicago/" + file))
        .Skip(header)
        .Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray());
}
