using DistributedGfl.Graphs;
using DistributedGfl.Losses;

namespace DistributedGfl.Blocks;

/// <summary>What the coordinator and every block know of a solve: its options, model and sizes, but no array.</summary>
internal sealed record SolveSettings(
    SolverOptions Options, Model Model, double Lambda, int Width, int VertexCount, int EdgeCount, int Blocks)
{
    /// <summary>The rows to leave out, for cross-validation.</summary>
    public Holdout? Holdout { get; init; }

    /// <summary>Whether each block's fit holds its flow, as duals and warm starts need.</summary>
    public bool KeepsFlow { get; init; }

    public SolveMethod Method => Options.Method;

    /// <summary>Whether each coordinate of a flow has a capacity of its own.</summary>
    public bool IsSeparable => Width == 1 || Model.Norm == EdgeNorm.L1;

    public bool HasExactFinish => Method == SolveMethod.Auto && Width == 1 && Model.Loss.IsSeparable;

    /// <summary>Whether the problem is too small for stopping at the tolerance to save any time worth having.</summary>
    public bool IsSmall => EdgeCount < 100_000;

    public bool Traces => Options is { Trace: true, Rho: not null };

    /// <summary>
    /// The settings of the scalar problem that is solved in place of this one, if there is one. See <see cref="Coordinates"/>.
    /// </summary>
    public SolveSettings? ByCoordinate() =>
        Method == SolveMethod.Auto && Width > 1 && IsSeparable && Model.Loss.IsSeparable
        && (long)Width * Math.Max(VertexCount, EdgeCount) <= EdgeList.MostEdges
            ? this with { Width = 1, VertexCount = VertexCount * Width, EdgeCount = EdgeCount * Width, Holdout = null }
            : null;

    /// <summary>Lemma 2 needs a squared loss with one weight on each vertex. Elsewhere the matching is empty: the network lasso.</summary>
    public static SolveSettings Of(Problem problem, SolverOptions options, int blocks)
    {
        Methods.WholeGraphIteration.Check(problem, options, blocks);
        bool pairs = problem.Model is { Loss.IsQuadratic: true, Sparsity: 0 } && (problem.Width == 1 || !problem.HasMissingCells);
        var method = options.ChosenMethod == SolveMethod.Matching && !pairs ? SolveMethod.NetworkLasso : options.ChosenMethod;
        var shared = options with { Method = method, Matching = null, Threads = null, Partitions = null, WarmStart = null };
        return new(shared, problem.Model, problem.Lambda, problem.Width, problem.Graph.VertexCount, problem.Graph.EdgeCount, blocks)
        {
            KeepsFlow = options.KeepDuals,
        };
    }

    /// <summary>The settings with a user's loss in place of its bare name.</summary>
    /// <exception cref="ArgumentException">None of the losses has that name.</exception>
    public SolveSettings Resolve(IEnumerable<IVertexLoss> registered) => Model.Loss is not CustomLoss { IsResolved: false } custom
        ? this
        : this with
        {
            Model = Model with { Loss = Loss.Custom(registered.FirstOrDefault(loss => loss.Name == custom.OwnName) ?? custom.Inner) },
        };
}
