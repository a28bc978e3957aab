namespace DistributedGfl;

/// <summary>The state of a solve at one check of the duality gap.</summary>
/// <param name="Iteration">The iterations done.</param>
/// <param name="Objective">The objective of the best fit so far.</param>
/// <param name="Bound">The best lower bound on the optimum so far.</param>
/// <param name="Elapsed">The time since the solve began.</param>
public readonly record struct SolveProgress(int Iteration, double Objective, double Bound, TimeSpan Elapsed)
{
    /// <summary>The relative duality gap, (objective - bound) / objective.</summary>
    public double Gap => RelativeGap(Objective, Bound);

    internal static double RelativeGap(double objective, double bound) =>
        objective == bound ? 0 : double.IsFinite(objective) ? (objective - bound) / Math.Abs(objective) : 1;
}
