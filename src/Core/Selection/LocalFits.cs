using DistributedGfl.Blocks;

namespace DistributedGfl.Selection;

/// <summary>Chains of warm-started solves in this process.</summary>
internal sealed class LocalFits(LocalSession session) : IFitSession
{
    private readonly Dictionary<int, BlockStart[]?> _starts = [];

    public SolveSettings Settings => session.Settings;

    public static void Open(Problem problem, SolverOptions options, Action<IFitSession> work) =>
        work(new LocalFits(new LocalSession(problem, options)));

    public Solution Solve(int chain, SolveSettings settings, IProgress<SolveProgress>? progress, CancellationToken cancellation)
    {
        var (solution, starts) = session.Solve(settings, _starts.GetValueOrDefault(chain), progress, TimeSpan.Zero, cancellation);
        _starts[chain] = settings.KeepsFlow ? starts : null;
        return solution;
    }
}
