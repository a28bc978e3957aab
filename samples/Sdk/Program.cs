// Smooths the readings of six sensors on a cluster. Start `gfl silo`, and then: dotnet run --project samples/Sdk [CLUSTER]
using DistributedGfl;
using DistributedGfl.Client;
using MathNet.Numerics.LinearAlgebra;
using QuikGraph;

var sensors = new UndirectedGraph<string, Edge<string>>();
sensors.AddVertexRange(["hall", "kitchen", "study", "porch", "garage", "shed"]);
sensors.AddEdgeRange(
    [new("hall", "kitchen"), new("kitchen", "study"), new("hall", "porch"), new("porch", "garage"), new("garage", "shed")]);
var readings = Vector<double>.Build.Dense([20.5, 21.5, 21.0, 9.5, 8.5, 9.0]);
Problem problem = readings.ToProblem(sensors.ToGraph(), lambda: 1.5);

await using var client = new GflClient(new GflClientOptions { Cluster = args.FirstOrDefault() ?? "127.0.0.1:30000" });
try
{
    // With an id of its own, the program can be run again after a crash and still make one job.
    Job job = await client.SubmitAsync(problem, new SolverOptions { Partitions = 2 }, id: "sensors");
    await foreach (SolveProgress progress in job.WatchAsync())
        Console.WriteLine($"iteration {progress.Iteration}: gap {progress.Gap:0.0e+0}");

    // Any program that knows the id can fetch the solution.
    Solution solution = await client.GetJob("sensors").GetSolutionAsync();
    Console.WriteLine($"{solution.Status}, {solution.RegionCount} regions");
    foreach (var (name, value) in sensors.Vertices.Zip(solution.ToVector()))
        Console.WriteLine($"{name}: {value:F2}");
    await job.DeleteAsync();
    return 0;
}
catch (ClusterException error)
{
    Console.Error.WriteLine($"{error.Error}: {error.Message}");
    return 1;
}
