namespace DistributedGfl.Structured;

/// <summary>An algorithm for a <see cref="Regression"/>. Both reach the same optimum and prove it in the same way.</summary>
public enum RegressionMethod
{
    /// <summary>Alternating linearization with Newton steps on a graph, and finished by an interior-point method on a matrix.</summary>
    Auto,

    /// <summary>The alternating linearization of Lin, Pham and Ruszczyński, as published.</summary>
    Alin,
}
