namespace DistributedGfl.Cli;

/// <summary>The options that choose the method and say when to stop.</summary>
internal sealed class SolverFlags(Command command)
{
    private readonly Option<string> _method = command.Choice<SolveMethod>("--method", "The algorithm [default: auto]");
    private readonly Option<string> _rho =
        command.Text("--rho", "R", "Fixes the ADMM parameter, and runs the plain algorithm from zero [default: it adapts]");
    private readonly Option<string> _tolerance =
        command.Text("--tol", "T", "The relative duality gap that counts as optimal [default: 1e-6]");
    private readonly Option<string> _iterations =
        command.Text("--max-iterations", "N", "Stops with the best fit so far after N iterations");
    private readonly Option<string> _seconds =
        command.Text("--time-limit", "SECONDS", "Stops with the best fit so far after this time");
    private readonly Option<string> _threads =
        command.Text("--threads", "N", "The most threads to use [default: one for each core]");
    private readonly Option<string> _partitions =
        command.Text("--partitions", "N", "The number of blocks [default: chosen from the size and the silos]");

    public SolverOptions Read(ParseResult parsed) => new()
    {
        Method = (SolveMethod)(parsed.Place(_method) ?? 0),
        Rho = parsed.Number(_rho, "a number from 1e-100 to 1e100", rho => rho is >= 1e-100 and <= 1e100),
        Tolerance = parsed.Number(_tolerance, "a number above 0 and below 1", tolerance => tolerance is > 0 and < 1)
            ?? new SolverOptions().Tolerance,
        MaxIterations = parsed.Whole(_iterations, 1),
        TimeLimit = parsed.Number(_seconds, "a number of seconds above 0", seconds => seconds > 0) is { } limit
            ? TimeSpan.FromSeconds(Math.Clamp(limit, 1e-6, 1e9))
            : null,
        Threads = parsed.Whole(_threads, 1, SolverOptions.MostThreads),
        Partitions = parsed.Whole(_partitions, 1, SolverOptions.MostPartitions),
    };
}
