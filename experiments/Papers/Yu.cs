using DistributedGfl.Structured;
using MathNet.Numerics.LinearAlgebra;

namespace DistributedGfl.Experiments;

/// <summary>Yu, Yang and Zhang: A graph decomposition-based approach for the graph-fused lasso. Each lambda is half the paper's.</summary>
internal static class Yu
{
    private const int MostIterations = 1500;

    private static readonly double[] Rhos = [0.125, 0.25, 0.5, 1, 2, 4, 8, 16];

    public static void Run(Notebook notebook)
    {
        Rates(notebook);
        Problem? chicago = null;
        if (notebook.Data("chicago") is { } folder)
        {
            var data = Dataset.Load(
                new DatasetRequest(Path.Combine(folder, "edges.csv"), Path.Combine(folder, "values.csv")), new ReadOptions());
            Chicago.Run(notebook, data, Path.Combine(folder, "map.geojson"));
            chicago = new Problem(data.Graph, data.Values(), 0.025);
        }

        notebook.Table(
            "Iterations until the plain iterate is within 1e-6 of the optimum, at the best rho",
            "Problem",
            "Network lasso",
            "Matching",
            "Trails",
            "Paths and trails");
        double[][] levels = [[1, 1], [-1, 1], [2, 2], [-1, -1], [0, 0]];
        double[] chain = Simulated.Noisy(Enumerable.Range(0, 100).SelectMany(v => levels[Math.Min(v / 11, 4)]), 0.5, 1);
        double[] disc = Simulated.Noisy(
            Enumerable.Range(0, 300).Select(at => double.Hypot((at / 30) - 4, (at / 3 % 10) - 4) <= 2 ? 0.5 : 0), 0.2, 1);
        double[] colour = Raster.Transpose(
            [.. Simulated.Scene(128, 128, 1), .. Simulated.Scene(128, 128, 2), .. Simulated.Scene(128, 128, 3)], 3);
        Array.ForEach([0.05, 0.5], lambda => Sweep(notebook, "chain", new Problem(Graph.Chain(100), chain, lambda)));
        Array.ForEach([0.25, 5], lambda => Sweep(notebook, "grid", new Problem(Graph.Grid(10, 10), disc, lambda)));
        Sweep(notebook, "grey", new Problem(Graph.Grid(64, 64), Simulated.Noisy(Simulated.Scene(64, 64), 0.1, 1), 0.04));
        Sweep(notebook, "colour", new Problem(Graph.Grid(128, 128), Simulated.Noisy(colour, 0.15, 1), 0.125));
        if (chicago is not null)
            Sweep(notebook, "chicago", chicago);
    }

    private static void Sweep(Notebook notebook, string name, Problem problem)
    {
        (string Name, SolverOptions Options)[] methods =
        [
            ("network lasso", new() { Method = SolveMethod.NetworkLasso }),
            ("matching", new() { Method = SolveMethod.Matching }),
            ("trails", new() { Method = SolveMethod.Trails }),
            ("paths and trails", new() { Method = SolveMethod.Trails, DisjointPaths = true }),
        ];
        double optimum = Solver.Solve(problem, new SolverOptions { Tolerance = 1e-8 }).Objective;
        var curves = methods.Take(problem.Width == 1 ? 4 : 2).Select(method => (method.Name, Points: Array.ConvertAll(Rhos, rho =>
            (X: rho, Y: Errors(problem, method.Options with { Rho = rho }, optimum, 1e-6) is [.., < 1e-6] errors
                ? errors.Count
                : double.PositiveInfinity)))).ToArray();
        var best = curves.Select(curve => curve.Points.MinBy(point => point.Y))
            .Select(point => double.IsFinite(point.Y) ? $"{point.Y} (rho {point.X})" : $"over {MostIterations}");
        notebook.Row(best.Concat(["", ""]).Take(4).Prepend($"{name}, lambda {problem.Lambda}"));
        notebook.Chart($"{name}-{problem.Lambda}", $"Iterations to 1e-6: {name}, lambda {problem.Lambda}", ("rho", true), true, curves);
    }

    /// <summary>The relative error of each plain iterate, up to the first below a goal.</summary>
    private static List<double> Errors(Problem problem, SolverOptions options, double optimum, double goal)
    {
        List<double> errors = [];
        using var reached = new CancellationTokenSource();
        Solver.Solve(problem, options with { Trace = true, Tolerance = 1e-16, MaxIterations = MostIterations }, new Observer(check =>
        {
            if (errors is [.., var last] && last < goal)
                reached.Cancel();
            else
                errors.Add((check.Objective / optimum) - 1);
        }), reached.Token);
        return errors;
    }

    /// <summary>The chain of section 3, with a jump after every ninth vertex.</summary>
    private static void Rates(Notebook notebook)
    {
        notebook.Table("The local rate on a chain", "Method", "rho", "Largest real part (Theorem 1)", "Largest modulus", "Observed");
        var problem = new Problem(Graph.Chain(100), Simulated.Noisy(Enumerable.Range(0, 100).Select(v => 3.0 * (v / 9 % 2)), 0.1, 1), 0.5);
        var exact = Solver.Solve(problem, new SolverOptions { Tolerance = 1e-13 });
        foreach (var (method, rho) in new[] { SolveMethod.NetworkLasso, SolveMethod.Matching }
            .SelectMany(method => Rhos[1..6].Select(rho => (method, rho))))
        {
            var errors = Errors(problem, new SolverOptions { Method = method, Rho = rho }, exact.Objective, 1e-11);
            int first = errors.FindLastIndex(error => error > 1e-4);
            var eigenvalues = LocalMap(exact.Regions.ToArray(), method == SolveMethod.Matching, 2 * rho).Evd().EigenValues;
            notebook.Row(
                $"{method}", $"{rho}", $"{eigenvalues.Max(value => value.Real):F3}", $"{eigenvalues.Max(value => value.Magnitude):F3}",
                $"{Math.Pow(errors[^2] / errors[first], 1.0 / (errors.Count - 2 - first)):F3}");
        }
    }

    /// <summary>The matrix of Theorem 1 for scalars, in which an edge's curvature is zero, or infinite if its ends are equal.</summary>
    private static Matrix<double> LocalMap(int[] regions, bool matched, double rho)
    {
        const double Infinite = 1e9;
        var build = Matrix<double>.Build;
        int[] copied = [.. Enumerable.Range(0, regions.Length - 1).Where(s => !matched || s % 2 == 1)];
        var copies = build.Dense(2 * copied.Length, regions.Length, (copy, v) => v == copied[copy / 2] + (copy % 2) ? 1 : 0);
        var first = build.Dense(
            regions.Length, regions.Length, (s, t) => (s == t ? 1 : 0) + (matched && s / 2 == t / 2 ? Infinite * Tie(s & ~1, s, t) : 0));
        var second = build.Dense(copies.RowCount, copies.RowCount, (i, j) => i / 2 == j / 2 ? Tie(copied[i / 2], i, j) / 2 : 0);
        var identity = build.DenseIdentity(copies.RowCount);
        return (((identity - (2 * second)) * (identity - (2 * (identity + (rho * copies * first.Inverse() * copies.Transpose()))
            .Inverse()))) + identity) / 2;

        double Tie(int source, int i, int j) => regions[source] != regions[source + 1] ? 0 : i == j ? 1 : -1;
    }
}
