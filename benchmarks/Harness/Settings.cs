namespace DistributedGfl.Benchmarks;

/// <summary>What all benchmarks are told. Disposing removes the files that they made.</summary>
internal sealed class Settings(string? gfl) : IDisposable
{
    private string? _scratch;
    private Gfl? _gfl;

    public required string? Suite { get; init; }

    /// <summary>The rows or kinds of graph to keep; none means all.</summary>
    public required string[] Only { get; init; }

    public required int Runs { get; init; }

    /// <summary>The size of the large generated problems.</summary>
    public required int Edges { get; init; }

    public required External? Baseline { get; init; }

    public required External[] Peers { get; init; }

    public string Scratch => _scratch ??= Directory.CreateTempSubdirectory("gfl-benchmarks-").FullName;

    /// <summary>The command line, which is published on first use unless one was given.</summary>
    public Gfl Gfl => _gfl ??= new Gfl(gfl ?? Dotnet.Publish(Dotnet.InRepository("src/Cli"), Scratch, "gfl"), Scratch);

    /// <summary>The chosen rows of the suite, with those that --only names as FOLDER:LAMBDA.</summary>
    public IEnumerable<SuiteRow> Rows => SuiteRow.Standard(SuiteFolder)
        .Where(row => Wants(row.Name) || Wants(row.Problem))
        .Concat(Only.Where(name => name.Contains(':')).Select(name => SuiteRow.Parse(SuiteFolder, name)));

    private string SuiteFolder => Suite ?? throw new BenchmarkException("This benchmark needs --suite, the folder of the problems.");

    public SuiteRow Row(string name) => SuiteRow.Standard(SuiteFolder).Single(row => row.Name == name);

    public bool Wants(string name) => Only.Length == 0 || Only.Contains(name);

    public void Dispose()
    {
        if (_scratch is not null)
            Directory.Delete(_scratch, recursive: true);
    }
}
