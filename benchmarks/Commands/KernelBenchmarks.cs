using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using DistributedGfl.Generating;

namespace DistributedGfl.Benchmarks;

/// <summary>One iteration on one thread, through each kernel at each vector width, under BenchmarkDotNet.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks : IDisposable
{
    private const int Side = 256;

    private BareIteration? _iteration;

    /// <summary>The kernels that the problem and method lead to.</summary>
    [Params("stencil", "stencil, 3 values", "sliced", "sliced, 3 values", "pairs", "thresholds")]
    public string Kernel { get; set; } = "";

    /// <summary>The width of the vectors; 0 is scalar.</summary>
    [Params(0, 128, 256, 512)]
    public int Bits { get; set; }

    /// <summary>Builds the problem and its layout.</summary>
    [GlobalSetup]
    public void SetUp()
    {
        SyntheticGraph graph = Kernel.StartsWith("stencil", StringComparison.Ordinal)
            ? new SyntheticGrid([Side, Side])
            : new NearestNeighbourGraph(Side * Side);
        int width = Kernel.EndsWith("values", StringComparison.Ordinal) ? 3 : 1;
        var data = new Observations(new SyntheticProblem(graph, width).ToArrays().Observed, width);
        var problem = new Problem(graph.ToGraph(), data, 0.3, new Model { Loss = Kernel == "thresholds" ? Loss.Absolute : Loss.Squared });
        var options =
            new SolverOptions { Method = Kernel == "pairs" ? SolveMethod.Matching : SolveMethod.Auto, Threads = 1, VectorBits = Bits };
        _iteration = new BareIteration(problem, options, precise: Kernel == "pairs");
    }

    /// <summary>Ends the iteration's threads.</summary>
    [GlobalCleanup]
    public void Dispose()
    {
        _iteration?.Dispose();
        GC.SuppressFinalize(this);
    }

    /// <summary>Iterates.</summary>
    [Benchmark(OperationsPerInvoke = 4)]
    public void Iterate() => _iteration!.Advance(4);

    internal static Command Create()
    {
        var command = new Command("kernels", "Each kernel at each vector width, under BenchmarkDotNet");
        var job = Job.ShortRun
            .WithIterationTime(Perfolizer.Horology.TimeInterval.FromMilliseconds(100))
            .WithToolchain(InProcessEmitToolchain.Instance);
        command.SetAction(_ =>
            BenchmarkRunner.Run<KernelBenchmarks>(DefaultConfig.Instance.AddJob(job)).Reports.All(report => report.Success) ? 0 : 1);
        return command;
    }
}
