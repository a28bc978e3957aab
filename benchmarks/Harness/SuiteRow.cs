namespace DistributedGfl.Benchmarks;

/// <summary>A problem of the suite at one lambda. Its folder holds problem.bin, edges.csv and values.csv.</summary>
internal sealed record SuiteRow(string Name, string Folder, double Lambda, double? KnownOptimum)
{
    /// <summary>The share of the optimum by which an answer may exceed it.</summary>
    public const double Tolerance = 1e-6;

    /// <summary>The known optima have nine digits or more.</summary>
    private const double Rounding = 1e-8;

    public string Problem => Path.GetFileName(Folder);

    public string Binary => Path.Combine(Folder, "problem.bin");

    public static SuiteRow[] Standard(string suite) =>
    [
        new("chicago", Path.Combine(suite, "chicago"), 0.025, 0.320530709793),
        new("camera-0.08", Path.Combine(suite, "camera"), 0.08, 1662.711976001),
        new("camera-0.5", Path.Combine(suite, "camera"), 0.5, 2546.240785901),
        new("road", Path.Combine(suite, "road"), 0.5, 6187.503411474),
        new("knn", Path.Combine(suite, "knn"), 0.3, 7039.591034785),
        new("github", Path.Combine(suite, "github"), 0.02, 742.596677190),
        new("astronaut", Path.Combine(suite, "astronaut"), 0.15, 5878.04815),
        new("chain", Path.Combine(suite, "chain"), 2, 20457.64616243),
    ];

    /// <summary>FOLDER:LAMBDA as a row, whose optimum is the bound of a solve a thousand times as tight as those that are timed.</summary>
    public static SuiteRow Parse(string suite, string name)
    {
        int colon = name.LastIndexOf(':');
        if (!double.TryParse(name.AsSpan(colon + 1), CultureInfo.InvariantCulture, out double lambda))
            throw new BenchmarkException($"--only has '{name}', in which no lambda follows the colon.");
        var row = new SuiteRow(name, Path.Combine(suite, name[..colon]), lambda, null);
        return row with { KnownOptimum = ProblemFile.Read(row.Binary).Solve(lambda, new() { Tolerance = Tolerance / 1000 }).Bound };
    }

    /// <summary>Passes on a sample of the product's, unless its objective or its bound disagrees with the optimum.</summary>
    public Sample Check(Sample sample) =>
        KnownOptimum is not { } optimum || (IsNear(sample.Objective, optimum) && sample.Bound <= optimum * (1 + Rounding))
            ? sample
            : throw new BenchmarkException(
                $"{Name}: the objective is {sample.Objective} and the bound {sample.Bound}, but the optimum is {optimum}.");

    /// <summary>Whether an objective is within the tolerance. One below the optimum belongs to some other problem.</summary>
    public static bool IsNear(double objective, double optimum) => (objective / optimum) - 1 is >= -Rounding and <= Tolerance + Rounding;
}
