using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace DistributedGfl.Client;

/// <summary>
/// Makes calls on a cluster: it connects on first use, and repeats a call until the cluster answers or patience runs out.
/// </summary>
internal sealed class Connection : IAsyncDisposable
{
    /// <summary>A cluster that has never answered is more likely a wrong address than a passing failure.</summary>
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(3);

    private readonly ClusterAddress? _address;
    private readonly TimeSpan _patience;
    private readonly Lock _gate = new();
    private Task<IGrainFactory>? _grains;
    private IHost? _host;
    private bool _disposed;

    public Connection(ClusterAddress address, TimeSpan patience) => (_address, _patience) = (address, patience);

    public Connection(IGrainFactory grains, TimeSpan patience) => (_grains, _patience) = (Task.FromResult(grains), patience);

    /// <exception cref="ClusterException">The cluster refused, or did not answer in time.</exception>
    public async Task<T> Call<T>(Func<IGrainFactory, Task<T>> call, CancellationToken cancellation, Action? onRetry = null)
    {
        long? firstFailure = null;
        for (int pause = 20; ; pause = Math.Min(2 * pause, 500))
        {
            cancellation.ThrowIfCancellationRequested();
            var connecting = Connect();
            try
            {
                var grains = await connecting.WaitAsync(cancellation).ConfigureAwait(false);
                return await call(grains).WaitAsync(cancellation).ConfigureAwait(false);
            }
            catch (RefusedException refusal) when (refusal.Error != ClusterError.Unavailable)
            {
                throw new ClusterException(refusal.Error, refusal.Message);
            }
            catch (Exception error) when (error is not OperationCanceledException || !cancellation.IsCancellationRequested)
            {
                bool reached = connecting.IsCompletedSuccessfully;
                var failingFor = Stopwatch.GetElapsedTime(firstFailure ??= Stopwatch.GetTimestamp());
                if (failingFor >= _patience || (!reached && failingFor >= FirstPatience))
                    throw new ClusterException(ClusterError.Unavailable, Explain(error, reached), error);
            }

            onRetry?.Invoke();
            await Task.Delay(pause, cancellation).ConfigureAwait(false);
        }
    }

    public async ValueTask DisposeAsync()
    {
        lock (_gate)
            _disposed = true;
        await ((Task?)_grains ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        using var host = Interlocked.Exchange(ref _host, null);
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(2));
        await (host?.StopAsync(patience.Token) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private string Explain(Exception error, bool reached) =>
        error is RefusedException || (!reached && error is IOException) ? error.Message
        : reached ? $"The cluster{(_address is null ? "" : $" at {_address}")} has not answered for "
            + $"{_patience.TotalSeconds:F0} s ({error.GetType().Name})."
        : $"No silo can be reached at {_address}. Check that one is running and the address, and that "
            + (_address!.UsesTls ? "it uses TLS with the same authority." : "it does not ask for a TLS certificate.");

    private Task<IGrainFactory> Connect()
    {
        lock (_gate)
        {
            ObjectDisposedException.ThrowIf(_disposed, typeof(GflClient));
            return _grains is { IsFaulted: false, IsCanceled: false } ? _grains : _grains = Task.Run(Start);
        }
    }

    private async Task<IGrainFactory> Start()
    {
        var configure = await _address!.Resolve().ConfigureAwait(false);
        var host = new HostBuilder().ConfigureServices(services => services.AddSingleton<IHostLifetime, OwnedLifetime>())
            .UseOrleansClient(configure).Build();
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(20));
            await host.StartAsync(patience.Token).ConfigureAwait(false);
            return (_host = host).Services.GetRequiredService<IGrainFactory>();
        }
        catch
        {
            host.Dispose();
            throw;
        }
    }
}
