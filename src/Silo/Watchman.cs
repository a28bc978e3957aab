using Microsoft.Extensions.Logging;

namespace DistributedGfl.Silo;

/// <summary>
/// Has the catalogue wake unfinished jobs for as long as this silo lives, and hands the silo's work over when it is to stop.
/// </summary>
internal sealed partial class Watchman(SiloServices silo, GflSiloOptions options) : BackgroundService
{
    private const int FreshMilliseconds = 15_000;

    private long _lastPatrol = long.MinValue / 2;

    /// <summary>The silo is a member that takes work, and has reached the catalogue of late.</summary>
    public bool IsReady => !silo.Ledger.IsLeaving && Environment.TickCount64 - Volatile.Read(ref _lastPatrol) < FreshMilliseconds;

    /// <summary>Returns once every job with a part here has moved on, or the time for that is up.</summary>
    public async Task HandOver()
    {
        silo.Ledger.Leave();
        for (var deadline = silo.Now + options.HandOverTime; !silo.Ledger.IsIdle && silo.Now < deadline;)
            await Task.Delay(50).ConfigureAwait(false);
        if (!silo.Ledger.IsIdle)
            HandOverIncomplete(silo.Log);
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(TimeSpan.FromSeconds(1));
        do
            _ = silo.Log.Chore("patrol", Patrol());
        while (await timer.WaitForNextTickAsync(stoppingToken).ConfigureAwait(false) && !silo.Ledger.IsLeaving);
    }

    [LoggerMessage(20, LogLevel.Warning, "The silo stops before all its jobs have reached a checkpoint. They resume from their last one")]
    private static partial void HandOverIncomplete(ILogger log);

    private async Task Patrol()
    {
        silo.Ledger.Trim();
        await silo.Catalogue.Patrol().ConfigureAwait(false);
        Volatile.Write(ref _lastPatrol, Environment.TickCount64);
    }
}
