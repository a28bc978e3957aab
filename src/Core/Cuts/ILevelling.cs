namespace DistributedGfl.Cuts;

/// <summary>The loss's side of solving a region: the best common level of a part, and the excess that it leaves each vertex.</summary>
internal interface ILevelling
{
    /// <summary>The level of a vertex on its own.</summary>
    double Alone(int vertex, double inflow, double hint);

    /// <summary>Takes up a region whose network was just loaded, and returns its first part.</summary>
    Part Begin(ReadOnlySpan<int> members);

    /// <summary>Moves the part, whose vertices are places among the members, to its best level; and updates their excesses.</summary>
    Part Level(Part part, ReadOnlySpan<int> vertices, ReadOnlySpan<int> members, double[] hints);
}
