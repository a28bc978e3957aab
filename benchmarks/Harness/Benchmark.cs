namespace DistributedGfl.Benchmarks;

/// <summary>A subcommand that measures one thing and prints its table. Program lists them.</summary>
internal abstract class Benchmark(string name, string description)
{
    public string Name => name;

    public string Description => description;

    public void Run(Settings settings)
    {
        Console.WriteLine($"## {Description}\n");
        Measure(settings);
    }

    protected abstract void Measure(Settings settings);
}
