using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>Counts, so they are the same on any machine. Each is where the solver found a gap of 1e-6.</summary>
internal sealed class RhoBenchmark() : Benchmark("rho", "Iterations of matching ADMM with its own rho and with the best fixed one")
{
    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Problem", "Own rho", "Best fixed rho", "Its iterations", "Ratio");
        foreach (var row in settings.Rows.Where(row => row.Problem is "chicago" or "camera" or "road" || settings.Only.Length > 0))
        {
            var file = ProblemFile.Read(row.Binary);
            var problem = new Problem(file.ToGraph(), file.Values, row.Lambda);
            int own = Iterations(problem, null, int.MaxValue);

            // The count has one minimum over rho: walk from 4 by factors of two, in the direction in which it falls.
            (double Rho, int Count) best = (4, Iterations(problem, 4, 4 * own));
            foreach (double factor in (double[])[2, 0.5])
            {
                for (int count; (count = Iterations(problem, best.Rho * factor, best.Count)) < best.Count;)
                    best = (best.Rho * factor, count);
            }

            table.Row(row.Name, $"{own}", Figure(best.Rho), $"{best.Count}", AtMost((double)own / best.Count, 2));
        }
    }

    private static int Iterations(Problem problem, double? rho, int limit) =>
        Solver.Solve(problem, new SolverOptions { Method = SolveMethod.Matching, Rho = rho, MaxIterations = limit }).Iterations;
}
