using DistributedGfl.Grains;
using Orleans.TestingHost;

namespace DistributedGfl.Tests;

/// <summary>Orleans's test cluster, with two silos in this process that share a store.</summary>
public sealed class TwoSilos : IAsyncLifetime
{
    public const long Memory = 64 << 20;

    internal InProcessTestCluster Cluster { get; private set; } = null!;

    internal GflClient Client { get; private set; } = null!;

    internal MemoryChunkStore Store { get; } = new();

    internal List<SiloLedger> Ledgers { get; } = [];

    public async ValueTask InitializeAsync()
    {
        var builder = new InProcessTestClusterBuilder(2);
        builder.Options.ConfigureFileLogging = false;
        builder.ConfigureSilo((_, silo) =>
        {
            var ledger = new SiloLedger(1, Memory, collects: false);
            lock (Ledgers)
                Ledgers.Add(ledger);
            silo.AddSolver(Store, ledger, new JobPolicy(), []).AddRecordsIn(Store).AddIncomingGrainCallFilter<ClientGate>();
        });
        Cluster = builder.Build();
        await Cluster.DeployAsync();
        Client = new GflClient(Cluster.Client);
    }

    public ValueTask DisposeAsync() => Cluster.DisposeAsync();
}

[CollectionDefinition]
public sealed class OnTwoSilos : ICollectionFixture<TwoSilos>;
