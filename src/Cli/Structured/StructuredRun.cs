using System.Diagnostics;

namespace DistributedGfl.Cli;

/// <summary>One run of gfl regress, gfl code or gfl image, whose clock starts with the reading.</summary>
internal sealed class StructuredRun(Outputs outputs, OutputFile? trace, SolverOptions options, Terminal terminal)
{
    private long _mark = Stopwatch.GetTimestamp();
    private TimeSpan _read, _solve;
    private IReadOnlyList<SolveProgress> _history = [];

    public Outputs Outputs => outputs;

    public SolverOptions Options => options;

    public ReadOptions Limit(ReadOptions reading) => reading with { Threads = options.Threads ?? reading.Threads };

    public T Solve<T>(Func<IProgress<SolveProgress>, T> solve)
    {
        _read = Lap();
        using var progress = new ProgressDisplay(terminal);
        var result = solve(progress);
        (_solve, _history) = (Lap(), progress.History);
        return result;
    }

    /// <summary>Writes a row for each id, with its share of the values.</summary>
    public void WriteTable(IEnumerable<string> header, IEnumerable<string> ids, ReadOnlyMemory<double> values, bool exactIds) =>
        outputs.WriteMain(stream =>
        {
            using var csv = new CsvWriter(stream, exactIds, Outputs.SeparatorOf(outputs.Fit));
            string[] names = ["id", .. header];
            csv.Row(names);
            foreach (var (row, id) in ids.Index())
            {
                csv.Text(id);
                foreach (double value in values.Span.Slice(row * (names.Length - 1), names.Length - 1))
                    csv.Number(value);
                csv.EndRow();
            }

            outputs.NoteGuarded(csv.Guarded);
        });

    public ExitCode Conclude(Solution solution, long edges, params KeyValuePair<string, string>[] extra)
    {
        trace?.Write(stream => TraceCsv.Write(stream, _history));
        return outputs.Conclude(new Summary(solution, edges, _read, _solve) { Write = Lap(), Extra = extra });
    }

    private TimeSpan Lap() => Stopwatch.GetElapsedTime(_mark, _mark = Stopwatch.GetTimestamp());
}
