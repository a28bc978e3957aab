namespace DistributedGfl.Benchmarks;

/// <summary>A measurement cannot be made, or would not count: a command failed, or an answer is wrong.</summary>
internal sealed class BenchmarkException(string message) : Exception(message);
