namespace DistributedGfl;

/// <summary>A fit, with the bound that proves how good it is.</summary>
public sealed class Solution
{
    internal Solution(Outcome outcome, double[] values, int[] regions, int regionCount)
    {
        Outcome = outcome;
        Values = values;
        Regions = regions;
        RegionCount = regionCount;
    }

    /// <summary>Why the solve ended.</summary>
    public SolveStatus Status => Outcome.Status;

    /// <summary>The fitted values, vertex by vertex, <see cref="Width"/> for each. NaN where no data reaches a vertex.</summary>
    public ReadOnlyMemory<double> Values { get; }

    /// <summary>The number of values on each vertex.</summary>
    public int Width => Values.Length / Regions.Length;

    /// <summary>
    /// The region of each vertex. A region is a connected set of vertices with identical values; regions are numbered from 0
    /// in the order of their first vertices.
    /// </summary>
    public ReadOnlyMemory<int> Regions { get; }

    /// <summary>The number of regions.</summary>
    public int RegionCount { get; }

    /// <summary>
    /// With <see cref="SolverOptions.KeepDuals"/>, the dual point behind the bound: for each of <see cref="Graph.Edges"/>,
    /// <see cref="Width"/> numbers that flow from its source to its target. Otherwise empty.
    /// </summary>
    public ReadOnlyMemory<double> Duals { get; internal init; }

    /// <summary>The objective of <see cref="Values"/>.</summary>
    public double Objective => Outcome.Objective;

    /// <summary>A lower bound on the optimum, from a feasible dual point.</summary>
    public double Bound => Outcome.Bound;

    /// <summary>The relative duality gap, (objective - bound) / objective.</summary>
    public double Gap => SolveProgress.RelativeGap(Objective, Bound);

    /// <summary>The strength of the penalty.</summary>
    public double Lambda => Outcome.Lambda;

    /// <summary>The iterations done. A direct algorithm needs none.</summary>
    public int Iterations => Outcome.Iterations;

    /// <summary>The method that ran.</summary>
    public SolveMethod Method => Outcome.Method;

    /// <summary>The number of blocks that the graph was split into.</summary>
    public int Partitions => Outcome.Partitions;

    internal Outcome Outcome { get; }

    /// <summary>The same fit, as the end of work that stopped for another reason.</summary>
    internal Solution With(SolveStatus status) =>
        new(Outcome with { Status = status }, Values.ToArray(), Regions.ToArray(), RegionCount) { Duals = Duals };
}
