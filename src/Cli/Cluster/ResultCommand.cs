using System.Diagnostics;
using DistributedGfl.Client;

namespace DistributedGfl.Cli;

/// <summary>gfl result: writes the fit of a job, with no need of its input files.</summary>
internal sealed class ResultCommand(Command command, Terminal terminal)
{
    private readonly Argument<string> _job = JobCommands.AddJob(command);
    private readonly ClusterFlags _cluster = new(command);
    private readonly Option<bool> _wait = command.Switch("--wait", "Waits for the job to end. Ctrl-C ends only the wait");
    private readonly OutputFlags _output = new(command, "The fit, as .csv, .tsv or .parquet [default: CSV on standard output]");
    private readonly Option<string> _trace = OutputFlags.Trace(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("result", "Writes the fit of a job that has ended, as 'gfl solve' would.");
        return command.Does(new ResultCommand(command, terminal).Run);
    }

    /// <summary>A job from the SDK has no labels, so its vertices are numbered from 0.</summary>
    private static FitLabels LabelsOf(byte[]? attachment, Solution solution)
    {
        var labels = attachment is not null ? FitLabels.FromBytes(attachment) : new FitLabels(
            IdIndex.Range(0, solution.Regions.Length),
            solution.Width == 1 ? ["value"] : [.. Enumerable.Range(1, solution.Width).Select(k => $"value{k}")]);
        return labels.Ids.Count == solution.Regions.Length && labels.Columns.Count == solution.Width
            ? labels
            : throw new InvalidDataException("The ids that are stored with the job do not fit its solution.");
    }

    private ExitCode Run(ParseResult parsed)
    {
        var outputs = _output.Claim(parsed, [], terminal);
        var trace = outputs.Claim(parsed, _trace);
        if (outputs.Fit is { Extension: ".geojson" or ".json" } map)
            throw new InputException($"--out {map.Name}: a job keeps no map. Write .csv or .parquet, or use 'gfl solve --cluster'.");
        outputs.CheckFormat(null);
        return _cluster.Use(parsed, async client =>
        {
            var job = client.GetJob(parsed.GetRequiredValue(_job));
            var status = (await job.GetStatusAsync(terminal.Interrupt)).Snapshot;
            if (!status.HasEnded && !parsed.GetValue(_wait))
                throw new InputException($"Job '{job.Id}' is still {Flag.Spell(status.State)}. Give --wait, or stop it with 'gfl cancel'.");
            var history = await Follow(job);
            status = await job.AwaitEnd(terminal.Interrupt);

            long start = Stopwatch.GetTimestamp();
            var (solution, attachment) = await job.Fetch(withAttachment: true, terminal.Interrupt);
            var summary = new Summary(solution, status.Edges, Stopwatch.GetElapsedTime(start), status.Elapsed);
            var code = outputs.Write(LabelsOf(attachment, solution), summary);
            trace?.Write(stream => TraceCsv.Write(stream, history));
            return code;
        });
    }

    private async Task<IReadOnlyList<SolveProgress>> Follow(Job job)
    {
        using var progress = new ProgressDisplay(terminal);
        await foreach (var record in job.WatchAsync(terminal.Interrupt))
            progress.Report(record);
        return progress.History;
    }
}
