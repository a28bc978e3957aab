namespace DistributedGfl.Grains;

/// <summary>What the grains of one silo share.</summary>
internal sealed record SiloServices(
    IGrainFactory Grains,
    IClusterMembershipService Membership,
    ILocalSiloDetails Local,
    IChunkStore Store,
    SiloLedger Ledger,
    JobPolicy Policy,
    Telemetry Telemetry,
    IEnumerable<IVertexLoss> Losses,
    TimeProvider Time,
    ILoggerFactory Loggers)
{
    public ILogger Log { get; } = Loggers.CreateLogger(Telemetry.Name);

    public ICatalogueGrain Catalogue => Grains.GetGrain<ICatalogueGrain>(0);

    public DateTimeOffset Now => Time.GetUtcNow();

    public IPartitionGrain Partition(Guid attempt, int block) => Grains.GetGrain<IPartitionGrain>(block, attempt.ToString("N"));

    public JobData Data(Guid folder) => new(Store, folder);
}
