using DistributedGfl.Admm;
using DistributedGfl.Blocks;
using DistributedGfl.Recovery;

namespace DistributedGfl.Losses;

/// <summary>A loss on the vertices of one block. Whether a member is null must not differ between the blocks of a solve.</summary>
/// <param name="values">See <see cref="Values"/>.</param>
/// <param name="weights">See <see cref="Weights"/>.</param>
internal abstract class BlockLoss(double[] values, double[]? weights)
{
    /// <summary>A best fit of each vertex on its own, or a fair guess. The solve starts here, and takes its units from them.</summary>
    public double[] Values { get; } = values;

    /// <summary>A positive, typical curvature of each vertex's loss, or null for 1. They set the steps, and weigh averages.</summary>
    public double[]? Weights { get; } = weights;

    /// <summary>The separable loss that the solver minimises, where that is not just Weights / 2 (x - Values)^2.</summary>
    public virtual Terms? Terms => null;

    /// <summary>The proximal map of a loss that is not separable.</summary>
    public virtual IProximal? Proximal => null;

    /// <summary>For each vertex and coordinate, 1 if it has data and 0 if not; null if all have.</summary>
    public double[]? Observed { get; init; }

    /// <summary>The flow behind the last certificate, where duals are wanted and that is not the block's own.</summary>
    public virtual double[]? ProvingFlow => null;

    public bool IsPlain => Terms is null && Proximal is null;

    /// <summary>An iteration in place of the usual one, for a loss that needs other coordinates.</summary>
    public virtual Iteration? OwnIteration(Workspace work, Scaling scaling, IterationState? state) => null;

    /// <summary>A fit to be certified as it stands, if the loss has a way to one when so many iterations were not enough.</summary>
    public virtual double[]? Rescue(Workspace work, int iterations, CancellationToken hurry) => null;

    /// <summary>The block's share of the objective and of the gap to its flow. All blocks call it together.</summary>
    public abstract Certificate Certify(Workspace work, Survey survey, double[] fit);

    /// <summary>The same for <see cref="Values"/> before any flow is known.</summary>
    public virtual Certificate CertifyStart(Workspace work, Survey survey, double[] fit) => Certify(work, survey, fit);

    /// <summary>The fit for the user, from that of the loss that the solver minimises. It may be the same array.</summary>
    public virtual double[] Present(Survey survey, double[] fit) => fit;

    /// <summary>
    /// Improves coordinates from begin to end of a fit that was just averaged on these regions. All blocks call it together.
    /// </summary>
    public virtual void Polish(Workspace work, Regions regions, double[] fit, int begin, int end)
    {
    }
}
