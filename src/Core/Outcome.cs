namespace DistributedGfl;

/// <summary>All of a solution but its per-vertex arrays, which is what a coordinator knows of it.</summary>
internal sealed record Outcome(
    SolveStatus Status, double Objective, double Bound, double Lambda, int Iterations, SolveMethod Method, int Partitions);
