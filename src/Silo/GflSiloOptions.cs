namespace DistributedGfl.Silo;

/// <summary>How a silo runs. The defaults give a development silo: alone, on loopback, with its jobs in a local folder.</summary>
public sealed class GflSiloOptions
{
    private static readonly JobPolicy Defaults = new();

    /// <summary>
    /// The address or host name to listen on, which other silos and clients must be able to reach; 0.0.0.0 for all of this
    /// machine's. Any but loopback needs <see cref="Tls"/> or <see cref="Insecure"/>.
    /// </summary>
    public string Address { get; set; } = "127.0.0.1";

    /// <summary>The port for other silos.</summary>
    public int Port { get; set; } = 11111;

    /// <summary>The port for clients.</summary>
    public int Gateway { get; set; } = 30000;

    /// <summary>
    /// The Redis of the cluster to join: HOST:PORT, or redis://[[USER]:PASSWORD@]HOST[:PORT][/DATABASE]; rediss:// for TLS.
    /// </summary>
    public string? Redis { get; set; }

    /// <summary>The password of Redis, if <see cref="Redis"/> holds none.</summary>
    public string? RedisPassword { get; set; }

    /// <summary>
    /// A folder for blocks, checkpoints and results, which all silos must share. By default a cluster keeps them in Redis, and a
    /// development silo in gfl/silo-PORT under the user's local application data.
    /// </summary>
    public string? Data { get; set; }

    /// <summary>The threads that one job may use on this silo; by default one for each core.</summary>
    public int? Threads { get; set; }

    /// <summary>The mebibytes that all jobs may use on this silo; by default three quarters of what the process can have.</summary>
    public int? Memory { get; set; }

    /// <summary>A folder with ca.crt, tls.crt and tls.key as PEM. Every connection is then encrypted, and both ends are checked.</summary>
    public string? Tls { get; set; }

    /// <summary>Allows an address other than loopback without TLS. Whoever reaches it can then read, submit and delete jobs.</summary>
    public bool Insecure { get; set; }

    /// <summary>A port on <see cref="Address"/> that answers HTTP at /health/live and /health/ready.</summary>
    public int? Health { get; set; }

    /// <summary>A port for the Orleans dashboard, always on loopback.</summary>
    public int? Dashboard { get; set; }

    /// <summary>
    /// The least time between a job's checkpoints, or zero for none but those of a hand-over. Slow ones are spaced further.
    /// </summary>
    public TimeSpan CheckpointInterval { get; set; } = Defaults.CheckpointInterval;

    /// <summary>An upload that makes no progress for this long is removed.</summary>
    public TimeSpan UploadLifetime { get; set; } = Defaults.UploadLifetime;

    /// <summary>A job is removed this long after it has ended.</summary>
    public TimeSpan ResultLifetime { get; set; } = Defaults.ResultLifetime;

    /// <summary>An accepted job fails if for this long the silos that are left could not hold it.</summary>
    public TimeSpan WaitForSilos { get; set; } = Defaults.WaitForSilos;

    /// <summary>How long a silo that is asked to stop waits for its jobs to reach a checkpoint.</summary>
    public TimeSpan HandOverTime { get; set; } = TimeSpan.FromSeconds(60);

    /// <summary>The time between probes of another silo. One that misses three in a row is voted out of the cluster.</summary>
    public TimeSpan ProbeTimeout { get; set; } = TimeSpan.FromSeconds(2);

    /// <summary>The losses of your own that jobs may name. Every silo of a cluster needs the same.</summary>
    public ICollection<IVertexLoss> Losses { get; } = [];

    internal JobPolicy Policy => new()
    {
        CheckpointInterval = CheckpointInterval,
        UploadLifetime = UploadLifetime,
        ResultLifetime = ResultLifetime,
        WaitForSilos = WaitForSilos,
    };

    /// <summary>The ports that the silo opens, each with the name of its option.</summary>
    internal IEnumerable<(string Name, int Port)> Ports =>
        new (string Name, int? Port)[]
            { (nameof(Port), Port), (nameof(Gateway), Gateway), (nameof(Health), Health), (nameof(Dashboard), Dashboard) }
            .Where(each => each.Port is not null)
            .Select(each => (each.Name, each.Port!.Value));

    internal void Validate()
    {
        foreach (var (name, port) in Ports)
        {
            Require(port is > 0 and <= 65535, name, "from 1 to 65535");
            Require(Ports.Count(other => other.Port == port) == 1, name, "different from the silo's other ports");
        }

        Require(Threads is null or (> 0 and <= SolverOptions.MostThreads), nameof(Threads), $"from 1 to {SolverOptions.MostThreads}");
        Require(Memory is null or > 0, nameof(Memory), "at least 1");
        Require(Data is not "", nameof(Data), "a folder");
        RequireTime(CheckpointInterval, nameof(CheckpointInterval), 0, 3650);
        RequireTime(UploadLifetime, nameof(UploadLifetime), 1, 3650);
        RequireTime(ResultLifetime, nameof(ResultLifetime), 1, 3650);
        RequireTime(WaitForSilos, nameof(WaitForSilos), 0, 3650);
        RequireTime(HandOverTime, nameof(HandOverTime), 0, 1);
        RequireTime(ProbeTimeout, nameof(ProbeTimeout), 1, 1);
    }

    private static void RequireTime(TimeSpan time, string name, int leastSeconds, int mostDays) =>
        Require(time.TotalSeconds >= leastSeconds && time.TotalDays <= mostDays, name, $"from {leastSeconds} s to {24 * mostDays} h");

    private static void Require(bool holds, string name, string rule)
    {
        if (!holds)
            throw new ArgumentException($"The silo's {name} must be {rule}.");
    }
}
