using System.Text;

namespace DistributedGfl.Cli;

/// <summary>What a solve came to, as JSON for programs and as a line for people.</summary>
internal sealed record Summary(Solution Solution, long Edges, TimeSpan Read, TimeSpan Solve)
{
    public TimeSpan Write { get; init; }

    /// <summary>Further members of the JSON object, each a name and its value as JSON text.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Extra { get; init; } = [];

    /// <summary>A number as JSON, which has no infinity.</summary>
    public static string Json(double value) => double.IsFinite(value) ? Phrase.Number(value) : "null";

    /// <summary>The members that say how lambda was chosen.</summary>
    public static KeyValuePair<string, string>[] ChoiceOf(SolutionPath path) =>
        [new("criterion", $"\"{LambdaFlags.Spell(path.Criterion)}\""), new("noise", Json(path.Noise)), new("reason", $"\"{path.Reason}\"")];

    public ExitCode ExitCode(Terminal terminal) => Solution.Status switch
    {
        SolveStatus.Optimal => Cli.ExitCode.Success,
        SolveStatus.Cancelled when terminal.Interrupt.IsCancellationRequested => Cli.ExitCode.Interrupted,
        _ => Cli.ExitCode.StoppedShort,
    };

    /// <summary>Every value is a number or a fixed word, so this needs no JSON library, which takes long to load.</summary>
    public string ToJson()
    {
        var json = new StringBuilder("{");
        Add("status", $"\"{Flag.Spell(Solution.Status)}\"");
        Add("objective", Json(Solution.Objective));
        Add("bound", Json(Solution.Bound));
        Add("gap", Json(Solution.Gap));
        Add("lambda", Json(Solution.Lambda));
        Add("iterations", Json(Solution.Iterations));
        Add("regions", Json(Solution.RegionCount));
        Add("vertices", Json(Solution.Regions.Length));
        Add("edges", Json(Edges));
        Add("method", $"\"{Flag.Spell(Solution.Method)}\"");
        Add("partitions", Json(Solution.Partitions));
        foreach (var (name, value) in Extra)
            Add(name, value);
        return json + $"\"seconds\": {{\"read\": {Json(Read.TotalSeconds)}, \"solve\": {Json(Solve.TotalSeconds)}, \"write\": "
            + $"{Json(Write.TotalSeconds)}}}}}";

        void Add(string name, string value) => json.Append('"').Append(name).Append("\": ").Append(value).Append(", ");
    }

    public override string ToString()
    {
        string advice = Solution.Status switch
        {
            SolveStatus.Optimal => "",
            SolveStatus.IterationLimit => " This is the best fit so far: raise --max-iterations to go on.",
            SolveStatus.TimeLimit => " This is the best fit so far: raise --time-limit to go on.",
            SolveStatus.Stalled => " The gap stopped shrinking: a larger --tol can be proven.",
            _ => " This is the best fit so far.",
        };
        var invariant = CultureInfo.InvariantCulture;
        return $"{Flag.Spell(Solution.Status)}: "
            + $"{Phrase.Count(Solution.RegionCount, "region")} on {Phrase.Count(Solution.Regions.Length, "vertex", "vertices")} "
            + $"and {Phrase.Count(Edges, "edge")} at lambda {Solution.Lambda.ToString("G6", invariant)}; objective "
            + $"{Solution.Objective.ToString("G10", invariant)}, "
            + $"gap {Solution.Gap.ToString("0.0e+0", invariant)}, {Solve.TotalSeconds.ToString("F2", invariant)} s.{advice}";
    }
}
