namespace DistributedGfl;

/// <summary>Why a solve ended. Whatever the reason, the solution holds the best fit found.</summary>
public enum SolveStatus
{
    /// <summary>The duality gap proves that the fit is within the tolerance of the optimum.</summary>
    Optimal,

    /// <summary>The iteration limit came first.</summary>
    IterationLimit,

    /// <summary>The time limit came first.</summary>
    TimeLimit,

    /// <summary>The caller asked to stop.</summary>
    Cancelled,

    /// <summary>The gap stopped shrinking, as it does when the tolerance is finer than double precision can prove.</summary>
    Stalled,

    /// <summary>The objective has settled, but the loss gives no conjugate, so nothing proves the fit and there is no bound.</summary>
    Uncertified,
}
