using System.Diagnostics;
using System.Runtime.InteropServices;

namespace DistributedGfl.Benchmarks;

/// <summary>The arrays of a problem.bin, as a caller of the library would hold them. Weights that are all 1 are left out.</summary>
internal sealed record ProblemFile(int Vertices, int[] Sources, int[] Targets, double[] Weights, double[] Values)
{
    public static ProblemFile Read(string path)
    {
        using var file = File.OpenRead(path);
        long[] sizes = Take<long>(5);
        var (n, m, p) = (sizes[0], sizes[1], sizes[2]);
        if (file.Length != 40 + (16 * m) + (8 * n * p))
            throw new BenchmarkException($"{path} does not have the length that its header gives.");
        int[] sources = Take<int>(m), targets = Take<int>(m);
        double[] weights = Take<double>(m);
        return new ProblemFile((int)n, sources, targets, weights.AsSpan().ContainsAnyExcept(1) ? weights : [], Take<double>(n * p));

        T[] Take<T>(long count)
            where T : unmanaged
        {
            var items = new T[count];
            file.ReadExactly(MemoryMarshal.AsBytes(items.AsSpan()));
            return items;
        }
    }

    public Graph ToGraph() => Graph.FromEdges(Vertices, Sources, Targets, Weights);

    /// <summary>Times the whole way from these arrays to a proven solution. The objective is then worked out afresh.</summary>
    public Sample Solve(double lambda, SolverOptions? options = null)
    {
        GC.Collect();
        long start = Stopwatch.GetTimestamp();
        var solution = Solver.Solve(new Problem(ToGraph(), Values, lambda), options);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;
        return solution.Status == SolveStatus.Optimal
            ? new Sample(seconds, Objective(solution.Values.Span, lambda)) { Bound = solution.Bound }
            : throw new BenchmarkException($"The solver ended as {solution.Status}, with a gap of {solution.Gap}.");
    }

    /// <summary>Solves until the runtime has had the time and the calls that it waits for before it optimises a method.</summary>
    public void WarmUp(double lambda)
    {
        for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 0.5;)
            Solve(lambda);
    }

    private double Objective(ReadOnlySpan<double> x, double lambda)
    {
        int width = Values.Length / Vertices;
        double loss = 0, penalty = 0;
        for (int i = 0; i < x.Length; i++)
            loss += (x[i] - Values[i]) * (x[i] - Values[i]) / 2;
        for (int e = 0; e < Sources.Length; e++)
        {
            double squares = 0;
            for (int k = 0; k < width; k++)
            {
                double step = x[(Sources[e] * width) + k] - x[(Targets[e] * width) + k];
                squares += step * step;
            }

            penalty += (Weights.Length == 0 ? 1 : Weights[e]) * Math.Sqrt(squares);
        }

        return loss + (lambda * penalty);
    }
}
