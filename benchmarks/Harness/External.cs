using System.CommandLine.Parsing;

namespace DistributedGfl.Benchmarks;

/// <summary>Another solver, as a command that prints <c>seconds=S objective=F</c>.</summary>
/// <param name="Name">Its name in the tables.</param>
/// <param name="Template">Its command line, with {problem} and {lambda} to be filled in.</param>
/// <param name="Rows">The rows or problems that it runs on; none means all.</param>
internal sealed record External(string Name, string Template, string[] Rows)
{
    public static External Parse(string text) => text.Split('=', 2) is [var head, var command] && command.Trim().Length > 0
        ? new External(head.Split('@')[0], command, head.Split('@', 2) is [_, var rows] ? rows.Split(',') : [])
        : throw new BenchmarkException($"--peer '{text}' must be NAME=COMMAND or NAME@ROW,ROW=COMMAND.");

    public bool RunsOn(SuiteRow row) => Rows.Length == 0 || Rows.Contains(row.Name) || Rows.Contains(row.Problem);

    public Sample Run(SuiteRow row)
    {
        var words = CommandLineParser.SplitCommandLine(Template);
        var child = ChildProcess.RunWithPeak(
            [.. words.Select(word => word.Replace("{problem}", row.Binary).Replace("{lambda}", $"{row.Lambda}"))]);
        return new Sample(Field("seconds="), Field("objective=")) { PeakBytes = child.PeakBytes };

        double Field(string key) =>
            child.Output.Split().LastOrDefault(word => word.StartsWith(key, StringComparison.Ordinal)) is { } field
            && double.TryParse(field.AsSpan(key.Length), CultureInfo.InvariantCulture, out double value)
                ? value
                : throw new BenchmarkException($"{Name} printed no number as {key}, but: {child.Output}");
    }

    /// <summary>As <see cref="Run"/>, for a command whose time means nothing unless its answer is right.</summary>
    public Sample RunChecked(SuiteRow row)
    {
        var sample = Run(row);
        return row.KnownOptimum is not { } optimum || SuiteRow.IsNear(sample.Objective, optimum)
            ? sample
            : throw new BenchmarkException($"{row.Name}: {Name} reached {sample.Objective}, but the optimum is {optimum}.");
    }
}
