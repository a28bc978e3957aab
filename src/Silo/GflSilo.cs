using System.Net;
using Microsoft.Extensions.Logging;
using Orleans.Configuration;

namespace DistributedGfl.Silo;

/// <summary>A running silo. Disposing of it hands its work over to the others, and stops it.</summary>
public sealed class GflSilo : IAsyncDisposable
{
    private readonly IHost _host;
    private readonly SiloSite? _site;
    private int _disposed;

    private GflSilo(IHost host, SiloSite? site) => (_host, _site) = (host, site);

    /// <summary>The way to the cluster from this process, for the constructor of <c>GflClient</c>.</summary>
    public IGrainFactory Grains => _host.Services.GetRequiredService<IGrainFactory>();

    /// <summary>Where the silo listens and keeps its data, in words.</summary>
    internal string Description => _site?.ToString() ?? "embedded";

    /// <summary>
    /// Starts a silo for this process alone. It needs no set-up, takes no clients from outside, and keeps its jobs in memory.
    /// </summary>
    /// <param name="threads">The threads that one job may use; by default one for each core.</param>
    /// <param name="losses">The losses of your own that its jobs may use.</param>
    /// <param name="cancellationToken">Gives up starting.</param>
    public static Task<GflSilo> StartEmbeddedAsync(
        int? threads = null, IEnumerable<IVertexLoss>? losses = null, CancellationToken cancellationToken = default)
    {
        new GflSiloOptions { Threads = threads }.Validate();
        var ledger = new SiloLedger(threads ?? Environment.ProcessorCount, long.MaxValue, collects: false);
        var store = new MemoryChunkStore();
        var builder = new HostBuilder().UseOrleans(silo => silo
            .UseDevelopmentClustering(new IPEndPoint(IPAddress.Loopback, 1))
            .Configure<EndpointOptions>(endpoints =>
            {
                // The silo never dials its own address, so that need not be the port that the system picks for it.
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (IPAddress.Loopback, 1, 0);
                endpoints.SiloListeningEndpoint = new IPEndPoint(IPAddress.Loopback, 0);
            })
            .Configure<ClusterOptions>(cluster => cluster.ClusterId = cluster.ServiceId = Guid.NewGuid().ToString("N"))
            .AddSolver(store, ledger, new JobPolicy { CheckpointInterval = TimeSpan.Zero }, losses ?? [])
            .AddRecordsIn(store));
        return Start(builder, null, cancellationToken);
    }

    /// <summary>Starts a silo that serves clients, and returns once it takes work.</summary>
    /// <param name="options">Where it listens, which cluster it joins, and its limits.</param>
    /// <param name="configure">Adds to its Orleans set-up: logging, for one, of which there is none by default.</param>
    /// <param name="cancellationToken">Gives up starting.</param>
    /// <exception cref="ArgumentException">
    /// An option is not valid, or the address is open to others with neither TLS nor consent.
    /// </exception>
    /// <exception cref="IOException">A port is in use, Redis cannot be reached, or the data folder cannot be used.</exception>
    public static async Task<GflSilo> StartAsync(
        GflSiloOptions options, Action<ISiloBuilder>? configure = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(options);
        options.Validate();
        var site = new SiloSite(options);
        try
        {
            await site.Open().ConfigureAwait(false);
            var builder = new HostBuilder().ServeHttp(options, site).ExportMetrics($"{site.Advertised}:{options.Port}").UseOrleans(silo =>
            {
                silo.AddServer(options, site);
                configure?.Invoke(silo);
            });
            return await Start(builder, site, cancellationToken).ConfigureAwait(false);
        }
        catch
        {
            site.Dispose();
            throw;
        }
    }

    /// <inheritdoc/>
    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
            return;
        using (_site)
        using (_host)
        {
            if (_site is not null)
                await _host.Services.GetRequiredService<Watchman>().HandOver().ConfigureAwait(false);

            // An embedded silo has nobody to take leave of.
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(_site is null ? 0 : 20));
            var log = _host.Services.GetRequiredService<ILogger<GflSilo>>();
            await log.Chore("leave the cluster", _host.StopAsync(patience.Token)).ConfigureAwait(false);
        }
    }

    private static async Task<GflSilo> Start(IHostBuilder builder, SiloSite? site, CancellationToken cancellation)
    {
        var host = builder.ConfigureServices(services => services.AddSingleton<IHostLifetime, OwnedLifetime>()).Build();
        try
        {
            await host.StartAsync(cancellation).ConfigureAwait(false);
            return new GflSilo(host, site);
        }
        catch (Exception error)
        {
            host.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw new IOException($"The silo could not start. {error.Message}", error);
        }
    }
}
