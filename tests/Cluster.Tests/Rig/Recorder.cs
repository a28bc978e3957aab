namespace DistributedGfl.Tests;

/// <summary>Keeps progress in order, on the thread that reports it.</summary>
internal sealed class Recorder : List<SolveProgress>, IProgress<SolveProgress>
{
    public Action? Then { get; init; }

    public void Report(SolveProgress value)
    {
        Add(value);
        Then?.Invoke();
    }
}
