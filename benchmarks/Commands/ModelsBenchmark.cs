using System.Diagnostics;
using DistributedGfl.Generating;
using static DistributedGfl.Benchmarks.MarkdownTable;

namespace DistributedGfl.Benchmarks;

/// <summary>What the other models cost against the squared loss on road, a path against cold solves, and a large regression.</summary>
internal sealed class ModelsBenchmark(string name, string description, Action<Settings, MarkdownTable> measure)
    : Benchmark(name, description)
{
    public static Benchmark[] All { get; } =
    [
        new ModelsBenchmark("losses", "Other losses and missing values against the squared loss, on road", Losses),
        new ModelsBenchmark("path", "A path of 30 lambdas against cold solves, on road", WholePath),
        new ModelsBenchmark("vertex-regression", "A regression on each of 100,000 vertices", (_, table) => Regression(table)),
    ];

    protected override void Measure(Settings settings)
    {
        using var table = new MarkdownTable("Model", "Time", "Compared with", "Its time", "Ratio");
        measure(settings, table);
    }

    /// <summary>The counts are road's values on a scale of 0 to 1,000, with lambda to match, so their fit has road's regions.</summary>
    private static void Losses(Settings settings, MarkdownTable table)
    {
        const double Size = 1000;
        var row = settings.Row("road");
        var file = ProblemFile.Read(row.Binary);
        var (graph, values, random) = (file.ToGraph(), file.Values, new SeededNumbers(1));
        double least = values.Min(), scale = Size / (values.Max() - least);
        var counts = new Observations([.. values.SelectMany(y => new[] { Math.Round((y - least) * scale), Size })], 2);
        (string Name, Problem Problem, double Target)[] models =
        [
            ("Poisson", new(graph, counts, row.Lambda * scale, new Model { Loss = Loss.Poisson }), 1.3),
            ("Binomial", new(graph, counts, row.Lambda * scale, new Model { Loss = Loss.Binomial }), 1.3),
            ("30% missing", new(graph, [.. values.Select((y, v) => random.Uniform(v) < 0.3 ? double.NaN : y)], row.Lambda), 5),
            ("Absolute", new(graph, new Observations(values, 1), row.Lambda, new Model { Loss = Loss.Absolute }), 5),
            ("Absolute, 4 times the lambda",
                new(graph, new Observations(values, 1), 4 * row.Lambda, new Model { Loss = Loss.Absolute }), 5),
        ];
        var squared = new Problem(graph, values, row.Lambda);
        file.WarmUp(row.Lambda);
        foreach (var (name, problem, target) in models)
        {
            Solve(problem);
            var samples = Sample.Alternate(settings.Runs, () => Solve(problem), () => row.Check(Solve(squared)));
            table.Row(
                name, Time(samples[0].Seconds), "the squared loss", Time(samples[1].Seconds),
                AtMost(samples[0].Seconds / samples[1].Seconds, target));
        }
    }

    /// <summary>The path's time includes finding its first lambda, and all criteria but cross-validation. Each side runs once.</summary>
    private static void WholePath(Settings settings, MarkdownTable table)
    {
        var row = settings.Row("road");
        var file = ProblemFile.Read(row.Binary);
        var problem = new Problem(file.ToGraph(), file.Values, 0);
        file.WarmUp(row.Lambda);
        long start = Stopwatch.GetTimestamp();
        var steps = PathSolver.Solve(problem, new PathOptions { Folds = 0 }).Steps;
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds, cold = 0;
        foreach (var step in steps)
        {
            var sample = Solve(problem.WithLambda(step.Lambda));
            if (step.Status != SolveStatus.Optimal || !SuiteRow.IsNear(step.Objective, sample.Bound))
            {
                throw new BenchmarkException(
                    $"At lambda {step.Lambda} the path is {step.Status} at {step.Objective}, and a cold solve reaches {sample.Objective}.");
            }
            cold += sample.Seconds;
        }

        table.Row(
            $"Path of {steps.Count} lambdas, {Figure(steps[0].Lambda)} to {Figure(steps[^1].Lambda)}",
            Time(seconds), "cold solves", Time(cold), AtMost(seconds / cold, 0.5));
    }

    /// <summary>
    /// Each patch of a nearest-neighbour graph has its own coefficients. The features are standard normal, and the noise is 0.2.
    /// </summary>
    private static void Regression(MarkdownTable table)
    {
        const int Vertices = 100_000, Width = 5;
        var patches = new SyntheticProblem(new NearestNeighbourGraph(Vertices), Width);
        var (graph, truth, random) = (patches.Graph.ToGraph(), patches.ToArrays().Truth, new SeededNumbers(2));
        foreach (var (rows, ridge) in new[] { (1, 0.1), (10, 0.1), (10, 0) })
        {
            double[] cells = [.. Enumerable.Range(0, Vertices * rows * Width).Select(i => random.Normal(i))];
            for (int at = 0; at < cells.Length; at += Width)
            {
                var coefficients = truth.AsSpan(at / Width / rows * Width, Width);
                cells[at] = (0.2 * cells[at]) + Predictor.Response(Loss.Regression(), coefficients, cells.AsSpan(at + 1, Width - 1));
            }
            var data = new Observations(cells, Width, [.. Enumerable.Range(0, Vertices * rows).Select(row => row / rows)]);
            var sample = Solve(new Problem(graph, data, 0.2 * Math.Sqrt(rows), new Model { Loss = Loss.Regression(ridge) }));
            table.Row($"{Width} coefficients on {Vertices:N0} vertices, {rows} rows each, ridge {ridge}", Time(sample.Seconds), "", "", "");
        }
    }

    private static Sample Solve(Problem problem)
    {
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        var solution = Solver.Solve(problem);
        return solution.Status == SolveStatus.Optimal
            ? new Sample(Stopwatch.GetElapsedTime(start).TotalSeconds, solution.Objective) { Bound = solution.Bound }
            : throw new BenchmarkException($"The {problem.Model.Loss} loss ended as {solution.Status}, with a gap of {solution.Gap}.");
    }
}
