using DistributedGfl.Kernels;

namespace DistributedGfl.Admm;

/// <summary>
/// The edges inside a block, arranged for vector instructions. Work comes in the units of <c>Team.Grain</c> vertices, and a layout
/// may reorder the vertices within each.
/// </summary>
internal interface IEdgeLayout<T>
    where T : unmanaged
{
    /// <summary>How far past the last vertex the layout reads x.</summary>
    int Margin { get; }

    /// <summary>The most units that lie between the ends of an edge.</summary>
    int Reach { get; }

    /// <summary>Where vertex v lies in the planes of the iteration.</summary>
    int Position(int v);

    /// <summary>Takes the dual step for the positions from begin to end.</summary>
    void StepDuals(int begin, int end, Planes<T> x, Planes<T> outflow, T rho);

    /// <summary>Completes the outflow of those positions, once every unit has taken the dual step.</summary>
    void SumDuals(int begin, int end, Planes<T> outflow);

    /// <summary>Makes the duals of the edges that leave the vertices from begin to end the block's flow.</summary>
    void Publish(int begin, int end);
}
