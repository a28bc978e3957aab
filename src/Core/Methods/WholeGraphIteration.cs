using DistributedGfl.Admm;
using DistributedGfl.Blocks;

namespace DistributedGfl.Methods;

/// <summary>
/// A method for scalar values whose steps reach across the graph, and so need it as one block. It works in the data's units.
/// </summary>
internal abstract class WholeGraphIteration : Iteration
{
    private readonly Scaling _scaling;

    protected WholeGraphIteration(Workspace work, Scaling scaling, IterationState? state)
    {
        (Work, _scaling, Count) = (work, scaling, state?.Count ?? 0);
        X = state is null && work.Settings.Options.Rho is not null ? new double[work.VertexCount] : [.. state?.Values ?? work.Values];
    }

    public override int Cost => 0;

    protected Workspace Work { get; }

    protected double[] X { get; }

    /// <summary>The iteration of the block's method, or null if that is a kind of the matching ADMM.</summary>
    public static Iteration? TryCreate(Workspace work, Scaling scaling, IterationState? state) => work.Settings.Method switch
    {
        SolveMethod.Checkerboard => new Checkerboard(work, scaling, state),
        SolveMethod.Trails => new TrailAdmm(work, scaling, state),
        _ => null,
    };

    /// <exception cref="ArgumentException">The method is one of these, and does not suit the problem.</exception>
    public static void Check(Problem problem, SolverOptions options, int blocks)
    {
        var loss = problem.Model.Loss;
        string? fault = !NeedsOneProcess(options) ? null
            : blocks > 1 ? "runs as one block, and takes no partitions"
            : problem.Width > 1 || !loss.IsSeparable ? "takes one value on each vertex, and a built-in loss"
            : options.Method != SolveMethod.Checkerboard ? null
            : options.Rho is not null ? "has no rho"
            : loss.Name == Loss.Huber(1).Name ? "does not take the Huber loss" : null;
        if (fault is not null)
            throw new ArgumentException($"The {Name(options)} method {fault}. Choose another method.");
    }

    /// <exception cref="ArgumentException">The method is one of these.</exception>
    public static void RefuseCluster(SolverOptions options)
    {
        if (NeedsOneProcess(options))
            throw new ArgumentException(
                $"The {Name(options)} method runs in one process, and cannot run on a cluster. "
                + "Solve it without one, or choose another method.");
    }

    public override void Advance(int iterations)
    {
        for (int end = Count + iterations; Count < end; Count++)
            Step();
    }

    public override void ReadValues(double[] values) => X.CopyTo(values, 0);

    public override IterationState Save()
    {
        PublishFlow();
        return new IterationState(Count, [.. X], null, _scaling.Schedule.Ceiling);
    }

    protected abstract void Step();

    /// <summary>The quadratic part of a vertex's loss.</summary>
    protected (double Mass, double Centre) Quadratic(int v) =>
        Work.Loss.Terms is { } terms ? (terms.Masses[v], terms.Centres[v]) : (Work.Weights?[v] ?? 1, Work.Values[v]);

    private static bool NeedsOneProcess(SolverOptions options) => options.Method is SolveMethod.Checkerboard or SolveMethod.Trails;

    private static string Name(SolverOptions options) => options.Method.ToString().ToLowerInvariant();
}
