using DistributedGfl.Grains;
using Microsoft.Extensions.DependencyInjection;

namespace DistributedGfl.Tests;

/// <summary>The time that jobs go by, which moves a tick at each reading and otherwise only when a test sets it.</summary>
internal sealed class Clock : TimeProvider
{
    private long _ticks = new DateTime(2026, 1, 1).Ticks;

    public DateTimeOffset Now
    {
        get => new(Interlocked.Increment(ref _ticks), TimeSpan.Zero);
        set => Interlocked.Exchange(ref _ticks, value.UtcTicks);
    }

    public override DateTimeOffset GetUtcNow() => Now;

    /// <summary>Starts a development silo in this process whose jobs, but not Orleans itself, go by this clock.</summary>
    public Task<GflSilo> StartSilo(string folder, Action<GflSiloOptions>? set = null)
    {
        var options = new GflSiloOptions
        {
            Port = Sandbox.FreePort(),
            Gateway = Sandbox.FreePort(),
            Data = folder,
            CheckpointInterval = TimeSpan.Zero,
        };
        set?.Invoke(options);
        return GflSilo.StartAsync(
            options,
            silo => silo.Services.AddSingleton(services => ActivatorUtilities.CreateInstance<SiloServices>(services) with { Time = this }),
            Token);
    }
}
