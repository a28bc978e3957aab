using DistributedGfl.Structured;

namespace DistributedGfl.Cli;

/// <summary>--order, which turns the fused lasso into trend filtering.</summary>
internal sealed class OrderFlag(Command command)
{
    private readonly Option<string> _order =
        command.Text("--order", "K", "Trend filtering: 1 fits lines between the breaks, 2 parabolas, up to 5 [default: 0]");

    public int Read(ParseResult parsed) => parsed.Whole(_order, 0, Differences.HighestOrder) ?? 0;

    /// <summary>Refuses an order above 0 for work that is to run on a cluster.</summary>
    public void Check(ParseResult parsed, bool onCluster)
    {
        if (Read(parsed) > 0 && onCluster)
            throw new InputException("Trend filtering runs in this process, and cannot run on a cluster. "
                + "Use 'gfl solve' without --cluster, or leave out --order.");
    }

    /// <summary>Solves the problem if its order is above 0, and otherwise returns null.</summary>
    public Solution? Solve(ParseResult parsed, Problem problem, SolverOptions options, ProgressDisplay progress, Terminal terminal)
    {
        if (Read(parsed) is not (> 0 and var order))
            return null;
        if (options.ChosenMethod != SolveMethod.Auto || options.Partitions > 1)
            throw new InputException(
                "--order has its own method, which runs as one block. Leave out --method, --rho, --matching and --partitions.");
        return problem.Model.Loss == Loss.Squared
            ? TrendFilter.Solve(problem, order, options, progress, terminal.Interrupt)
            : throw new InputException($"--order takes the squared loss, and not the {problem.Model.Loss} loss. Leave out one of the two.");
    }
}
