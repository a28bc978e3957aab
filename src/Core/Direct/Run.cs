namespace DistributedGfl.Direct;

/// <summary>So many vertices of a chain at one level, and the flow that leaves the last of them.</summary>
internal readonly record struct Run(int Length, double Outflow);
