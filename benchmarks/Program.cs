using System.ComponentModel;
using DistributedGfl.Benchmarks;

Benchmark[] benchmarks =
[
    new WarmBenchmark(),
    new ColdBenchmark(),
    new ThreadsBenchmark(),
    new RhoBenchmark(),
    new IterationBenchmark(),
    new BandwidthBenchmark(),
    new GrowthBenchmark(),
    new MemoryBenchmark(),
    new StartBenchmark(),
    new CsvBenchmark(),
    new PartitionBenchmark(),
    .. ModelsBenchmark.All,
    new RegressBenchmark(),
    new DesignBenchmark(),
    new CodeBenchmark(),
    new DeblurBenchmark(),
    new ContiguityBenchmark(),
    new ClusterBenchmark(),
    new ClusterTrafficBenchmark(),
    new ClusterRecoveryBenchmark(),
    new ClusterScaleBenchmark(),
];

var root = new RootCommand("Measures DistributedGfl against its targets, and prints Markdown tables.");
var flags = new SettingsFlags(root);
foreach (var benchmark in benchmarks)
    Add(benchmark.Name, benchmark.Description, benchmark.Run);
Add("all", "Runs every benchmark above", settings => Array.ForEach(benchmarks, benchmark => benchmark.Run(settings)));
root.Subcommands.Add(OnceCommand.Create());
root.Subcommands.Add(KernelBenchmarks.Create());

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception e) when (e is BenchmarkException or IOException or Win32Exception)
{
    Console.Error.WriteLine("error: " + e.Message);
    return 1;
}

void Add(string name, string description, Action<Settings> run)
{
    var command = new Command(name, description);
    command.SetAction(parsed =>
    {
        using var settings = flags.Read(parsed);
        run(settings);
    });
    root.Subcommands.Add(command);
}
