using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;
using Orleans.Storage;
using StackExchange.Redis;

namespace DistributedGfl.Silo;

/// <summary>Sets Orleans up for the grains.</summary>
internal static class SiloWiring
{
    /// <summary>What every silo has.</summary>
    public static ISiloBuilder AddSolver(
        this ISiloBuilder silo, IChunkStore store, SiloLedger ledger, JobPolicy policy, IEnumerable<IVertexLoss> losses)
    {
        foreach (var loss in losses)
            silo.Services.AddSingleton(loss);
        silo.Services.AddSingleton(store).AddSingleton(ledger).AddSingleton(policy).AddSingleton<Telemetry>().AddSingleton<SiloServices>();
        silo.Services.TryAddSingleton(TimeProvider.System);
        return silo;
    }

    /// <summary>Keeps job records beside the bulk data, which is right for a silo that has its store to itself.</summary>
    public static ISiloBuilder AddRecordsIn(this ISiloBuilder silo, IChunkStore store) =>
        silo.ConfigureServices(services => services.AddSingleton<IGrainStorage>(new ChunkGrainStorage(store)));

    /// <summary>What a silo that serves clients has.</summary>
    public static void AddServer(this ISiloBuilder silo, GflSiloOptions options, SiloSite site)
    {
        long memory = (long?)options.Memory << 20 ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 4 * 3;
        var ledger = new SiloLedger(options.Threads ?? Environment.ProcessorCount, memory, collects: true);
        silo.AddSolver(site.Store, ledger, options.Policy, options.Losses);
        if (site.Redis is { } redis)
        {
            silo.JoinThrough(redis, options.ProbeTimeout);
        }
        else
        {
            silo.UseDevelopmentClustering(new System.Net.IPEndPoint(site.Advertised, options.Port))
                .UseInMemoryReminderService()
                .AddRecordsIn(site.Store);
        }
        silo.Configure<ClusterOptions>(ClusterIdentity.Apply)
            .Configure<ReminderOptions>(reminders => reminders.MinimumReminderPeriod = options.Policy.SweepPeriod)
            .Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) =
                    (site.Advertised, options.Port, options.Gateway);
                endpoints.SiloListeningEndpoint = new(site.Listening, options.Port);
                endpoints.GatewayListeningEndpoint = new(site.Listening, options.Gateway);
            })
            .AddIncomingGrainCallFilter<ClientGate>();
        if (site.Tls is { } tls)
            silo.UseTls(tls.Apply);
        silo.Services.AddSingleton(options).AddSingleton<Watchman>().AddHostedService(services => services.GetRequiredService<Watchman>());
    }

    private static void JoinThrough(this ISiloBuilder silo, IConnectionMultiplexer redis, TimeSpan probe)
    {
        // The providers are handed the connection, so the options that they log hold no password.
        var shared = Task.FromResult((redis, true));
        var unused = new ConfigurationOptions();
        silo.UseRedisClustering(options => (options.ConfigurationOptions, options.CreateMultiplexer) = (unused, _ => shared))
            .UseRedisReminderService(options => (options.ConfigurationOptions, options.CreateMultiplexer) = (unused, _ => shared))
            .AddRedisGrainStorageAsDefault(options =>
            {
                (options.ConfigurationOptions, options.CreateMultiplexer) = (unused, _ => shared);
                (options.DeleteStateOnClear, options.GrainStorageSerializer) = (true, new RecordFormat());
            })
            .Configure<ClusterMembershipOptions>(membership =>
            {
                membership.ProbeTimeout = membership.MinProbeTimeout = probe;
                membership.IAmAliveTablePublishTimeout = probe;
                membership.TableRefreshTimeout = 2 * probe;
            });
    }
}
