using DistributedGfl.Generating;
using DistributedGfl.Structured;

namespace DistributedGfl.Experiments;

/// <summary>Lin, Pham and Ruszczyński: Alternating linearization for structured regularization problems, section 5.</summary>
internal static class Lin
{
    private static readonly SolverOptions Options = new() { TimeLimit = TimeSpan.FromSeconds(8) };

    public static void Run(Notebook notebook)
    {
        notebook.Table("Seconds and iterations to a gap of 1e-6, or the gap after 8 s", "Problem", "FISTA", "ALIN as published", "Default");
        double[] spikes = new double[4096];
        foreach (int j in Enumerable.Range(0, spikes.Length).OrderBy(j => new SeededNumbers(1).Bits(j)).Take(160))
            spikes[j] = j % 2 == 0 ? 1 : -1;
        var lasso = Simulated.Regression(1024, spikes, 0.1, 0.01);
        double tau = 0.1 * lasso.Columns.Max(column => Math.Abs(Vectors.Dot(column, lasso.Response)));
        Array.ForEach(
            [1, 0.1, 0.001], share => Race(notebook, $"lasso-{share}", $"lasso, {share} tau", lasso, Penalty.Lasso, share * tau, 0));
        Race(notebook, "fused", "fused lasso, lambda 0.1", Simulated.FusedLasso(1000, 5000), Penalty.Fused(Graph.Chain(5000)), 0.1, 0);
        double[] volume = [.. Enumerable.Range(0, 31 * 35 * 15).Select(at => Ball(at, 8, 10, 5) - Ball(at, 22, 24, 9))];
        Race(
            notebook,
            "volume",
            "31 x 35 x 15 volume",
            Simulated.Regression(313, volume, 1 / Math.Sqrt(313), 0.1),
            Penalty.Fused(Graph.Grid(31, 35, 15)),
            0.2,
            0.2);
        Deblur(notebook);
        if (notebook.Data("cgh/gbm.csv") is { } path)
            CopyNumbers(notebook, Dataset.Load(new DatasetRequest("chain", path), new ReadOptions()).Values());

        static double Ball(int at, int x, int y, int z) => Vectors.Norm([(at / 525) - x, (at / 15 % 35) - y, (at % 15) - z]) <= 4 ? 1 : 0;
    }

    private static void Race(
        Notebook notebook,
        string file,
        string name,
        (double[][] Columns, double[] Response) data,
        Penalty penalty,
        double lambda,
        double sparsity)
    {
        (string Name, Func<Observer, Solution> Solve)[] rivals =
        [
            ("FISTA", observer => Fista.Solve(Problem(default), lambda, Options, observer)),
            ("ALIN as published", observer => Problem(RegressionMethod.Alin).Solve(lambda, Options, observer).Solution),
            ("default", observer => Problem(default).Solve(lambda, Options, observer).Solution),
        ];
        List<string> cells = [name];
        notebook.Chart(file, $"Relative gap: {name}", ("seconds", false), true, Array.ConvertAll(rivals, rival =>
        {
            List<(double, double)> gaps = [];
            var (solution, seconds) = Notebook.Timed(
                () => rival.Solve(new Observer(check => gaps.Add((check.Elapsed.TotalSeconds, Math.Max(check.Gap, 1e-12))))));
            cells.Add(
                (solution.Status == SolveStatus.Optimal ? $"{seconds:F2} s" : $"gap {solution.Gap:0.0e+0}") + $" ({solution.Iterations})");
            return (rival.Name, gaps.ToArray());
        }));
        notebook.Row(cells);

        Regression Problem(RegressionMethod method) =>
            new(LinearOperator.FromColumns(data.Columns), data.Response, penalty) { Sparsity = sparsity, Method = method };
    }

    private static void Deblur(Notebook notebook)
    {
        const int Side = 256;
        double[] truth = Simulated.Scene(Side, Side), blurred = Simulated.Blurred(truth, Side);
        List<(string, double[])> images = [("original", truth), ("blurred", blurred)];
        notebook.Table("Deblurring to a gap of 1e-4, lambda 0.005", "Image", "PSNR in dB", "Iterations", "Seconds");
        notebook.Row("blurred", $"{Simulated.Psnr(truth, blurred):F1}", "", "");
        foreach (string name in new[] { "anisotropic", "isotropic" })
        {
            var restoration = new ImageRestoration(Side, Side, blurred) { Blur = Blur.Box(3), Isotropic = name == "isotropic" };
            var (solution, seconds) = Notebook.Timed(() => restoration.Solve(0.005, new SolverOptions { Tolerance = 1e-4 }));
            images.Add((name, solution.Values.ToArray()));
            notebook.Row(name, $"{Simulated.Psnr(truth, solution.Values.ToArray()):F1}", $"{solution.Iterations}", $"{seconds:F2}");
        }

        notebook.Gallery("deblurred", Side, [.. images]);
    }

    /// <summary>With the identity as the design, the method starts from the data and should need one iteration.</summary>
    private static void CopyNumbers(Notebook notebook, double[] series)
    {
        var identity = LinearOperator.Sparse(series.Length, series.Length, series.Select((_, j) => (j, j, 1.0)));
        var regression = new Regression(identity, series, Penalty.Fused(Graph.Chain(series.Length))) { Method = RegressionMethod.Alin };
        using var loop = new GapLoop(new SolverOptions { MaxIterations = 1 }, identity.Work, null, default);
        var solution = new RegressionRun(regression, null, loop).Solve(3, series).Solution;
        notebook.Table("The CGH series, lambda 3", "Probes", "Gap after one iteration");
        notebook.Row($"{series.Length}", $"{solution.Gap:0.0e+0}");
        notebook.Chart(
            "cgh",
            "Log ratio of copy numbers",
            ("probe", false),
            false,
            ("data", Curve(series)),
            ("fit", Curve(solution.Values.ToArray())));

        static (double, double)[] Curve(double[] values) => [.. values.Select((value, at) => ((double)at, value))];
    }
}
