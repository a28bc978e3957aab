using DistributedGfl.Selection;

namespace DistributedGfl;

/// <summary>Solves a problem at many lambdas in this process, each from the last one's fit, and chooses among them.</summary>
public static class PathSolver
{
    /// <summary>Follows a path. <see cref="PathOptions.Search"/> only finds a good lambda, and sooner.</summary>
    /// <param name="problem">The problem. Its lambda is not used.</param>
    /// <param name="path">What to try and how to choose; by default 30 lambdas with five-fold cross-validation.</param>
    /// <param name="options">How to solve each step. Its time limit is for the whole path.</param>
    /// <param name="progress">Hears of each step, with its fit. A step's criteria may still change with the estimate of the noise.</param>
    /// <param name="cancellationToken">Ends the path with the best step so far.</param>
    /// <exception cref="ArgumentException">The options are not valid, or do not fit the problem.</exception>
    public static SolutionPath Solve(
        Problem problem,
        PathOptions? path = null,
        SolverOptions? options = null,
        IProgress<PathStep>? progress = null,
        CancellationToken cancellationToken = default) =>
        new PathRun(problem, path ?? new PathOptions(), options ?? new SolverOptions(), cancellationToken) { Steps = progress }
            .Follow(LocalFits.Open);
}
