using System.Runtime.Intrinsics;
using DistributedGfl.Blocks;
using DistributedGfl.Kernels;

namespace DistributedGfl.Admm;

/// <summary>A block's share of ADMM, whatever its precision and vector width.</summary>
internal abstract class Iteration
{
    /// <summary>The widest vectors that this processor runs, or 0 for none.</summary>
    public static int WidestBits =>
        Vector512.IsHardwareAccelerated ? 512 : Vector256.IsHardwareAccelerated ? 256 : Vector128.IsHardwareAccelerated ? 128 : 0;

    /// <summary>The iterations done.</summary>
    public int Count { get; protected set; }

    /// <summary>Roughly what an edge costs in an iteration, where one of a grid with the squared loss costs 1.</summary>
    public abstract int Cost { get; }

    /// <summary>Sets an iteration up, at the start or from <paramref name="state"/> and the block's flow.</summary>
    public static Iteration Create(Workspace work, Scaling scaling, bool precise, IterationState? state) =>
        work.Loss.OwnIteration(work, scaling, state) ?? (work.Settings.Options.VectorBits ?? WidestBits, precise) switch
        {
            (512, false) => new Iteration<float, Lanes512<float>>(work, scaling, state),
            (512, true) => new Iteration<double, Lanes512<double>>(work, scaling, state),
            (256, false) => new Iteration<float, Lanes256<float>>(work, scaling, state),
            (256, true) => new Iteration<double, Lanes256<double>>(work, scaling, state),
            (128, false) => new Iteration<float, Lanes128<float>>(work, scaling, state),
            (128, true) => new Iteration<double, Lanes128<double>>(work, scaling, state),
            (_, false) => new Iteration<float, OneLane<float>>(work, scaling, state),
            (_, true) => new Iteration<double, OneLane<double>>(work, scaling, state),
        };

    /// <summary>Iterates, in step with the other blocks and without allocating.</summary>
    public abstract void Advance(int iterations);

    /// <summary>Makes the duals the block's flow.</summary>
    public abstract void PublishFlow();

    /// <summary>Copies the primal iterate out, in the data's units.</summary>
    public abstract void ReadValues(double[] values);

    /// <summary>Publishes the flow, and returns the rest of the state.</summary>
    public abstract IterationState Save();
}
