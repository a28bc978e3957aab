using DistributedGfl.Blocks;

namespace DistributedGfl.Selection;

/// <summary>Splits or uploads a problem once, and lends it to some work.</summary>
internal delegate void SessionOpener(Problem problem, SolverOptions options, Action<IFitSession> work);

/// <summary>A problem that is ready to be solved many times, in this process or on a cluster.</summary>
internal interface IFitSession
{
    SolveSettings Settings { get; }

    /// <summary>Solves from where the last solve of the same chain ended, if that kept its flow.</summary>
    Solution Solve(int chain, SolveSettings settings, IProgress<SolveProgress>? progress, CancellationToken cancellation);
}
