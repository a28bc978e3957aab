namespace DistributedGfl.Benchmarks;

/// <summary>The options that every benchmark takes.</summary>
internal sealed class SettingsFlags(Command root)
{
    private readonly Option<string> _suite = Add<string>(root, "--suite", "The folder that has a folder for each problem");
    private readonly Option<string> _only = Add<string>(root, "--only", "Rows or kinds of graph, between commas; FOLDER:LAMBDA adds a row");
    private readonly Option<string> _baseline = Add<string>(root, "--baseline", "A command, with {problem} and {lambda} in it");
    private readonly Option<string[]> _peers = Add<string[]>(root, "--peer", "NAME=COMMAND or NAME@ROW,ROW=COMMAND; may be repeated");
    private readonly Option<string> _gfl = Add<string>(root, "--gfl", "A published gfl [default: publishes this repository's]");
    private readonly Option<int?> _runs = Add<int?>(root, "--runs", "The runs that each median is taken of [default: 5]");
    private readonly Option<int?> _edges = Add<int?>(root, "--edges", "The size of large generated problems [default: 10000000]");

    public Settings Read(ParseResult parsed) => new(parsed.GetValue(_gfl))
    {
        Suite = parsed.GetValue(_suite),
        Only = Array.ConvertAll(parsed.GetValue(_only)?.Split(',') ?? [], Known),
        Runs = AtLeast(1, _runs, parsed.GetValue(_runs) ?? 5),
        Edges = AtLeast(1000, _edges, parsed.GetValue(_edges) ?? 10_000_000),
        Baseline = parsed.GetValue(_baseline) is { } command ? new External("baseline", command, []) : null,
        Peers = Array.ConvertAll(parsed.GetValue(_peers) ?? [], External.Parse),
    };

    private static string Known(string name)
    {
        string[] known =
            [.. SuiteRow.Standard("").SelectMany(row => new[] { row.Problem, row.Name }).Union(GraphKind.All.Select(kind => kind.Name))];
        return name.Contains(':') || known.Contains(name)
            ? name
            : throw new BenchmarkException($"--only has '{name}'. It takes FOLDER:LAMBDA, or any of {string.Join(", ", known)}.");
    }

    private static int AtLeast(int least, Option option, int value) =>
        value >= least ? value : throw new BenchmarkException($"{option.Name} must be at least {least}.");

    private static Option<T> Add<T>(Command root, string name, string description)
    {
        var option = new Option<T>(name) { Description = description, Recursive = true };
        root.Options.Add(option);
        return option;
    }
}
