namespace DistributedGfl.Benchmarks;

/// <summary>The product as an external command: for its peak memory, for a profiler, or to race one build against another.</summary>
internal static class OnceCommand
{
    public static Command Create()
    {
        var (path, lambda) = (new Argument<string>("problem.bin"), new Argument<double>("lambda"));
        var warm = new Option<bool>("--warm") { Description = "Solves for half a second before the solve that is timed" };
        var command = new Command("once", "Solves one problem, and prints the line of an external command") { path, lambda, warm };
        command.SetAction(parsed =>
        {
            var problem = ProblemFile.Read(parsed.GetRequiredValue(path));
            if (parsed.GetValue(warm))
                problem.WarmUp(parsed.GetValue(lambda));
            var sample = problem.Solve(parsed.GetValue(lambda));
            Console.WriteLine($"seconds={sample.Seconds} objective={sample.Objective} bound={sample.Bound}");
        });
        return command;
    }

    /// <summary>The peak of a process that reads the row's problem.bin and solves it, as the external commands do.</summary>
    public static double PeakBytes(SuiteRow row) =>
        ChildProcess.RunWithPeak("dotnet", typeof(OnceCommand).Assembly.Location, "once", row.Binary, $"{row.Lambda}").PeakBytes;
}
