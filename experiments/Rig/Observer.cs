namespace DistributedGfl.Experiments;

/// <summary>Hears of each check at once, on the solver's thread.</summary>
internal sealed class Observer(Action<SolveProgress> observe) : IProgress<SolveProgress>
{
    public void Report(SolveProgress value) => observe(value);
}
