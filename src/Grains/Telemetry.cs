using System.Collections.Concurrent;
using System.Diagnostics.Metrics;

namespace DistributedGfl.Grains;

/// <summary>A silo's metrics.</summary>
internal sealed class Telemetry
{
    /// <summary>The name of the meter and of the log category.</summary>
    public const string Name = "DistributedGfl";

    public Telemetry(IMeterFactory meters, SiloLedger ledger)
    {
        var meter = meters.Create(Name);
        Iterations = meter.CreateCounter<long>("gfl.iterations", "{iteration}", "Iterations of the jobs that this silo coordinates");
        BytesSent = meter.CreateCounter<long>("gfl.exchange.sent", "By", "Bytes that partitions and coordinators have sent");
        Waiting = meter.CreateCounter<double>("gfl.exchange.wait", "s", "Time that partitions have waited for messages");
        Resent = meter.CreateCounter<long>("gfl.exchange.resent", "{parcel}", "Parcels that were sent again");
        Checkpoints = meter.CreateHistogram<double>("gfl.checkpoint.duration", "s", "Time for which a checkpoint held up its job");
        Setbacks = meter.CreateCounter<long>("gfl.attempts.lost", "{attempt}", "Attempts that ended without a result");
        meter.CreateObservableGauge("gfl.memory.reserved", () => ledger.Reserved, "By", "Memory that partitions have reserved");
        meter.CreateObservableGauge(
            "gfl.gap",
            () => Gaps.Select(job => new Measurement<double>(job.Value, new KeyValuePair<string, object?>("job", job.Key))),
            "1",
            "Relative duality gap of each running job that this silo coordinates");
    }

    public Counter<long> Iterations { get; }

    public Counter<long> BytesSent { get; }

    public Counter<double> Waiting { get; }

    public Counter<long> Resent { get; }

    public Histogram<double> Checkpoints { get; }

    public Counter<long> Setbacks { get; }

    public ConcurrentDictionary<string, double> Gaps { get; } = [];
}
