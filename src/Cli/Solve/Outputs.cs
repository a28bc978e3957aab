using System.Diagnostics;

namespace DistributedGfl.Cli;

/// <summary>The files that a command will write, none of them an input or another output, and the writing of its results.</summary>
internal sealed class Outputs(IEnumerable<string> inputs, Terminal terminal)
{
    private readonly List<string> _taken = [.. inputs];

    /// <summary>The file of --out, or null for standard output.</summary>
    public OutputFile? Fit { get; set; }

    public bool Json { get; init; }

    public bool ExactIds { get; init; }

    /// <summary>Checks a further output. Returns null if its option is absent.</summary>
    public OutputFile? Claim(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } path)
            return null;
        var file = OutputFile.Claim(option.Name, path, _taken);
        _taken.Add(path);
        return file;
    }

    /// <summary>Writes the main result to --out, or else to standard output unless the summary goes there.</summary>
    public void WriteMain(Action<Stream> content)
    {
        if (Fit is not null)
            Fit.Write(content);
        else if (!Json)
            content(terminal.Output);
    }

    /// <summary>Writes the fit and then the summary.</summary>
    /// <param name="labels">The ids and the names of the columns.</param>
    /// <param name="summary">The solution, and the times so far.</param>
    public ExitCode Write(FitLabels labels, Summary summary)
    {
        long start = Stopwatch.GetTimestamp();
        int guarded = 0;
        WriteMain(stream => guarded = FitCsv.Write(stream, labels, summary.Solution, ExactIds, Fit?.Extension == ".tsv" ? '\t' : ','));
        if (guarded > 0)
            terminal.Note($"put an apostrophe before {Phrase.Count(guarded, "cell")} that a spreadsheet would run as a formula. --exact-ids leaves them as given.");
        return Conclude(summary with { Write = summary.Write + Stopwatch.GetElapsedTime(start) });
    }

    /// <summary>Prints the summary, and returns the exit code that goes with it.</summary>
    public ExitCode Conclude(Summary summary)
    {
        if (Json)
            terminal.Print(summary.ToJson());
        if (!Json || summary.Solution.Status != SolveStatus.Optimal)
            terminal.Error.WriteLine(summary.ToString());
        return summary.ExitCode(terminal);
    }
}
