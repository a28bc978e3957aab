namespace DistributedGfl;

/// <summary>How to solve a problem, and when to stop.</summary>
public sealed record SolverOptions
{
    internal const int MostPartitions = 1024;
    internal const int MostThreads = 1024;

    /// <summary>The algorithm.</summary>
    public SolveMethod Method { get; init; }

    /// <summary>A fit is optimal once objective - bound is at most this share of the objective.</summary>
    public double Tolerance { get; init; } = 1e-6;

    /// <summary>Stops with the best fit so far after this many iterations.</summary>
    public int? MaxIterations { get; init; }

    /// <summary>Stops with the best fit so far after this time.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The most threads to use in this process; by default one for each core.</summary>
    public int? Threads { get; init; }

    /// <summary>The number of blocks; by default one in a process, and chosen from the size and the silos on a cluster.</summary>
    public int? Partitions { get; init; }

    /// <summary>
    /// Fixes the ADMM parameter, and runs the plain algorithm from zero; by default it adapts.
    /// With <see cref="SolveMethod.Auto"/> it selects <see cref="SolveMethod.Matching"/>.
    /// </summary>
    public double? Rho { get; init; }

    /// <summary>
    /// Edges of the problem's graph, no two with a common end, to use in place of the greedy matching.
    /// With <see cref="SolveMethod.Auto"/> it selects <see cref="SolveMethod.Matching"/>.
    /// </summary>
    public Graph? Matching { get; init; }

    /// <summary>Whether the solution is to hold its <see cref="Solution.Duals"/>.</summary>
    public bool KeepDuals { get; init; }

    /// <summary>An earlier fit to start from.</summary>
    public WarmStart? WarmStart { get; init; }

    /// <summary>With <see cref="Rho"/>, reports every iteration, with the objective of the plain iterate.</summary>
    internal bool Trace { get; init; }

    /// <summary>Runs the kernels on vectors of 128, 256 or 512 bits, or 0 for none, in place of the processor's widest.</summary>
    internal int? VectorBits { get; init; }

    /// <summary>Whether the trails method solves disjoint paths with the loss; by default unless <see cref="Rho"/> is fixed.</summary>
    internal bool? DisjointPaths { get; init; }

    /// <summary>The method that these options amount to.</summary>
    internal SolveMethod ChosenMethod =>
        Method == SolveMethod.Auto && (Rho is not null || Matching is not null) ? SolveMethod.Matching : Method;

    internal void Validate()
    {
        Require(Enum.IsDefined(Method), nameof(Method), Method, "a known method");
        Require(Tolerance is > 0 and < 1, nameof(Tolerance), Tolerance, "above 0 and below 1");
        Require(MaxIterations is null or > 0, nameof(MaxIterations), MaxIterations, "at least 1");
        Require(TimeLimit is null || TimeLimit > TimeSpan.Zero, nameof(TimeLimit), TimeLimit, "positive");
        Require(Threads is null or (> 0 and <= MostThreads), nameof(Threads), Threads, $"from 1 to {MostThreads}");
        Require(Partitions is null or (> 0 and <= MostPartitions), nameof(Partitions), Partitions, $"from 1 to {MostPartitions}");
        Require(Rho is null or (>= 1e-100 and <= 1e100), nameof(Rho), Rho, "from 1e-100 to 1e100");
        if (Matching is not null && ChosenMethod != SolveMethod.Matching)
            throw new ArgumentException($"A matching was given, but the method {Method} uses none.");
    }

    private static void Require(bool holds, string name, object? value, string rule)
    {
        if (!holds)
            throw new ArgumentOutOfRangeException(name, value, $"{name} must be {rule}.");
    }
}
