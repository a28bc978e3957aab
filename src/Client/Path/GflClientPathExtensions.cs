using DistributedGfl.Selection;

namespace DistributedGfl.Client;

/// <summary>Paths of lambdas on a cluster.</summary>
public static class GflClientPathExtensions
{
    /// <summary>
    /// As <see cref="PathSolver.Solve"/>, with the solves on the cluster. The problem is uploaded once for each graph, and warm starts
    /// never leave the cluster. This program steers the path and judges its fits, and deletes the jobs at the end.
    /// </summary>
    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    /// <exception cref="OperationCanceledException">It was cancelled before there was a fit.</exception>
    public static Task<SolutionPath> SolvePathAsync(
        this GflClient client,
        Problem problem,
        PathOptions? path = null,
        SolverOptions? options = null,
        IProgress<PathStep>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(client);
        return DedicatedThread.Run(() =>
            new PathRun(problem, path ?? new PathOptions(), options ?? new SolverOptions(), cancellationToken) { Steps = progress }.Follow(Open));

        void Open(Problem each, SolverOptions how, Action<IFitSession> work)
        {
            var session = client.OpenSession(each, how, cancellationToken).GetAwaiter().GetResult();
            try
            {
                work(new ClusterFits(session));
            }
            finally
            {
                session.DisposeAsync().AsTask().GetAwaiter().GetResult();
            }
        }
    }
}
