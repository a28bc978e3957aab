namespace DistributedGfl.Coordination;

/// <summary>What the blocks can ask of their coordinator. It is the first byte of a report.</summary>
internal enum Question : byte
{
    /// <summary>Sums and maxima over the blocks.</summary>
    Combine,

    /// <summary>Whether to go on: the iteration count, answered by a <see cref="Coordination.Pace"/>.</summary>
    Pace,

    /// <summary>How good a fit is: a <see cref="Claim"/>, answered by a <see cref="Coordination.Verdict"/>.</summary>
    Verdict,

    /// <summary>A <see cref="Claim"/> for the plain iterate, only to be shown.</summary>
    Trace,

    /// <summary>The means of the regions that cross blocks.</summary>
    Average,

    /// <summary>Which block solves each region that crosses blocks.</summary>
    Owners,

    /// <summary>The flows that level the pieces of regions that are too large to move.</summary>
    Balance,

    /// <summary>The border flows that make the duals of regressions feasible.</summary>
    Remainders,
}
