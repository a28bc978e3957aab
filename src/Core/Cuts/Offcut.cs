namespace DistributedGfl.Cuts;

/// <summary>A large part that was cut from a region, to be solved as one of its own with levels from low to high.</summary>
internal sealed record Offcut(int[] Members, double Low, double High);
