namespace DistributedGfl.Grains;

/// <summary>Wakes those who wait for a change. Each waits for a limited time, and then looks for itself.</summary>
internal sealed class Signal
{
    private TaskCompletionSource _next = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public void Raise() => Interlocked.Exchange(ref _next, new(TaskCreationOptions.RunContinuationsAsynchronously)).SetResult();

    public async Task Wait(TimeSpan most, CancellationToken cancellation = default)
    {
        await _next.Task.WaitAsync(most, cancellation)
            .ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        cancellation.ThrowIfCancellationRequested();
    }
}
