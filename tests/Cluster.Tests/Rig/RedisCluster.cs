namespace DistributedGfl.Tests;

/// <summary>A real Redis that keeps a log on disk, and <see cref="FaultySilo"/> processes that have joined through it.</summary>
internal sealed class RedisCluster : IDisposable
{
    private readonly int _redisPort = Sandbox.FreePort();
    private GflClient? _client;

    public RedisCluster()
    {
        Assert.SkipUnless(Child.IsInstalled("redis-server"), "redis-server is not installed.");
        Box = new Sandbox { Variables = { ["GFL_REDIS"] = Address, ["GFL_THREADS"] = "1", ["GFL_CHECKPOINT_INTERVAL"] = "0.1" } };
    }

    public Sandbox Box { get; }

    public string Address => $"redis://127.0.0.1:{_redisPort}";

    public Child Redis { get; private set; } = null!;

    public List<Member> Silos { get; } = [];

    public GflClient Client =>
        _client ??= new GflClient(new GflClientOptions { Cluster = Address, Patience = TimeSpan.FromMilliseconds(Hang) });

    /// <summary>Starts Redis and the silos, and returns once each silo knows of all.</summary>
    public async Task Start(int silos, params string[] redisOptions)
    {
        await StartRedis(redisOptions);
        Silos.AddRange(Enumerable.Range(0, silos).Select(_ => new Member(Sandbox.FreePort(), Sandbox.FreePort())));
        await Restart([.. Silos]);
        await Until("the silos know each other", async () =>
        {
            var job = await Client.SubmitAsync(Problems.Step(2, 8), new() { Partitions = silos }, null, Token);
            await job.AwaitEnd(Token);
            int used = (await job.GetStatusAsync(Token)).Silos.Distinct().Count();
            await job.DeleteAsync(Token);
            return used == silos;
        });
    }

    public async Task StartRedis(params string[] options) => Redis = await Box.Start(
        [
            "redis-server", "--bind", "127.0.0.1", "--port", Sandbox.Text(_redisPort),
            "--save", "", "--appendonly", "yes", "--appendfsync", "always", .. options,
        ])
        .Says("Ready to accept connections");

    public Task Restart(params Member[] silos)
    {
        foreach (var silo in silos)
        {
            silo.Process = Box.Start(
                Child.Dotnet(typeof(FaultySilo).Assembly.GetName().Name!, FaultySilo.Command, Box.Folder),
                new() { ["GFL_PORT"] = Sandbox.Text(silo.Port), ["GFL_GATEWAY"] = Sandbox.Text(silo.Gateway) });
        }

        return Task.WhenAll(silos.Select(silo => silo.Process.Says("ready")));
    }

    public Member At(string? address) => Silos.Single(silo => silo.Address == address);

    public void Switch(string fault, bool on)
    {
        if (on)
            File.WriteAllText(Box.PathOf(fault), "");
        else
            File.Delete(Box.PathOf(fault));
    }

    public void Dispose()
    {
        _client?.Dispose();
        Box.Dispose();
    }

    internal sealed record Member(int Port, int Gateway)
    {
        public string Address => $"127.0.0.1:{Port}";

        public Child Process { get; set; } = null!;
    }
}
