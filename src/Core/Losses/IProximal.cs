namespace DistributedGfl.Losses;

/// <summary>The primal step of any convex loss, in the data's units. Threads call it for different vertices at once.</summary>
internal interface IProximal
{
    /// <summary>Replaces x by the z that minimises f_v(z) + curvature / 2 * ||z - x||^2, without allocating.</summary>
    void Apply(int v, double curvature, Span<double> x);
}
