using Orleans.Concurrency;
using Orleans.Placement;

namespace DistributedGfl.Grains;

/// <summary>Holds one block for one attempt. The work runs on its own threads, so the grain always answers.</summary>
[GrainType("gfl.partition"), Reentrant, Immovable, RandomPlacement]
internal sealed class PartitionGrain(SiloServices silo) : Grain, IPartitionGrain
{
    private static readonly Setback Lost = new(Remedy.Resume, "a partition was lost");

    private PartitionWork? _work;
    private long _lastPulse = Environment.TickCount64;

    public Task<bool> Prepare(Assignment assignment)
    {
        if (_work is null && assignment.Silo.Equals(silo.Local.SiloAddress))
        {
            _work = PartitionWork.Reserve(assignment, silo);
            this.RegisterGrainTimer(CheckLease, JobPolicy.Lease / 4, JobPolicy.Lease / 4);
        }

        return Task.FromResult(Present() is not null);
    }

    public Task<PartitionHealth> Pulse(bool hurry)
    {
        _lastPulse = Environment.TickCount64;
        _work?.Start();
        if (hurry)
            _work?.Hurry();
        return Task.FromResult(new PartitionHealth(Present() is { } work ? work.Setback : Lost, silo.Ledger.IsLeaving));
    }

    public Task<bool> Deliver(Parcel parcel) => Task.FromResult(Present()?.Mailbox.Deliver(parcel) ?? false);

    public async Task Release()
    {
        DeactivateOnIdle();
        await Task.WhenAny(Abandon(), Task.Delay(TimeSpan.FromSeconds(2)));
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _ = Abandon();
        return Task.CompletedTask;
    }

    /// <summary>An activation without work was made by a late call, and has no reason to stay.</summary>
    private PartitionWork? Present()
    {
        if (_work is null)
            DeactivateOnIdle();
        return _work;
    }

    private Task Abandon()
    {
        var work = _work;
        _work = null;
        return work?.DisposeAsync().AsTask() ?? Task.CompletedTask;
    }

    private Task CheckLease()
    {
        if (Environment.TickCount64 - _lastPulse > JobPolicy.Lease.TotalMilliseconds)
            DeactivateOnIdle();
        return Task.CompletedTask;
    }
}
