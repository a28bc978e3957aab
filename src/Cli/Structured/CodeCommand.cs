using DistributedGfl.Structured;

namespace DistributedGfl.Cli;

/// <summary>gfl code: signals as sparse, piecewise-constant combinations of the atoms of a dictionary.</summary>
internal sealed class CodeCommand(Command command, Terminal terminal)
{
    private const string Description = """
        Writes signals Y as combinations X of the atoms of a dictionary D that change rarely.

          minimise  1/2 ||Y - X D||^2  +  lambda * sum_t ||x_t - x_(t-1)||_1  +  sparsity ||X||_1

        Example:
          gfl code --dictionary atoms.csv --signals eeg.csv --lambda 0.4 --sparsity 0.1
        """;

    private readonly Option<string> _dictionary =
        command.Text("--dictionary", "FILE", "D: a row for each atom, a column for each channel", required: true);
    private readonly Option<string> _signals =
        command.Text("--signals", "FILE", "Y: a row for each time, a column for each channel", required: true);
    private readonly Option<string> _graph = command.Text("--graph", "G", "A graph on the signals: a file, or grid:RxC [default: chain]");
    private readonly StructuredFlags _common =
        new(command, "The strength of the penalty on changes", "X, as .csv or .tsv [default: standard output]");
    private readonly Option<bool> _exactIds = OutputFlags.ExactIds(command);
    private readonly ReadFlags _read = new(command);

    public static Command Create(Terminal terminal)
    {
        var command = new Command("code", Description);
        return command.Does(new CodeCommand(command, terminal).Run);
    }

    private ExitCode Run(ParseResult parsed)
    {
        var run = _common.Begin(parsed, terminal, parsed.GetValue(_dictionary), parsed.GetValue(_signals), parsed.GetValue(_graph));
        double lambda = _common.Lambda(parsed);
        Outputs.Delimited(run.Outputs.Fit);
        var reading = run.Limit(_read.Read(parsed, terminal));
        NumberTable dictionary = NumberTable.Read(parsed.GetRequiredValue(_dictionary), reading),
            signals = NumberTable.Read(parsed.GetRequiredValue(_signals), reading);
        var ids = signals.Data.Ids ?? IdIndex.Range(reading.FirstId ?? 0, signals.Data.RowCount);
        var graph = GraphSource.Open(parsed.GetValue(_graph) ?? "chain", reading).On(ids, signals.File, reading);
        int atoms = dictionary.Data.RowCount;
        Limits.RequireMemory(signals.File, $"{Phrase.Count(ids.Count, "signal")} of {Phrase.Count(atoms, "atom")}",
            8.0 * atoms * ((12.0 * ids.Count) + (5.0 * graph.EdgeCount)));
        var coding = new SparseCoding(dictionary.Data.Interleave(Channels(dictionary, signals)),
            signals.Data.Interleave(signals.Columns), signals.Columns.Length, graph)
        {
            Sparsity = _common.Sparsity(parsed),
        };
        var solution = run.Solve(progress => coding.Solve(lambda, run.Options, progress, terminal.Interrupt));
        var names = dictionary.Data.Ids?.All() ?? Enumerable.Range(1, atoms).Select(atom => $"atom{atom}");
        run.WriteTable(names, ids.All(), solution.Values, parsed.GetValue(_exactIds));
        return run.Conclude(solution, graph.EdgeCount);
    }

    /// <summary>
    /// The dictionary's columns in the order of the signals': by name if the two have the same names, and otherwise as they
    /// stand.
    /// </summary>
    private int[] Channels(NumberTable dictionary, NumberTable signals)
    {
        string[] own = dictionary.Names, wanted = signals.Names;
        if (own.Length != wanted.Length)
        {
            throw InputException.In(signals.File,
                $"its channels are {Phrase.List(wanted)}, {wanted.Length} in all, but {dictionary.File} has {own.Length}. "
                + "Both need a column for each channel, and a column that names the rows must be called id.");
        }

        if (own.Distinct().Count() == own.Length && own.ToHashSet().SetEquals(wanted))
            return Array.ConvertAll(wanted, name => dictionary.Columns[Array.IndexOf(own, name)]);
        if (dictionary.Data.Table.Header is not null && signals.Data.Table.Header is not null)
            terminal.Note($"{dictionary.File} and {signals.File} name their channels differently, so they are matched in order.");
        return dictionary.Columns;
    }
}
