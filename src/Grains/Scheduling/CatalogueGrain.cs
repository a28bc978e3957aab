using Orleans.Concurrency;
using Orleans.Placement;

namespace DistributedGfl.Grains;

/// <summary>
/// Knows every job, wakes those that need work or have expired, and lets them start in the order of their submission. The queue is
/// not stored: those who wait in it keep asking, so it fills again by itself.
/// </summary>
[GrainType("gfl.catalogue"), Reentrant, RandomPlacement]
internal sealed class CatalogueGrain([PersistentState("catalogue")] IPersistentState<Stored<Catalogue>> state, SiloServices silo)
    : Grain, IClusterGrain, ICatalogueGrain, IRemindable
{
    private const int PlaceKeptMilliseconds = 15_000, PatrolMilliseconds = 900;

    private readonly Dictionary<string, (DateTimeOffset Submitted, long Heard)> _queue = [];
    private readonly HashSet<string> _waking = [];
    private readonly Signal _queueMoved = new();
    private Durable<Catalogue> _catalogue = null!;
    private string? _first;
    private long _nextPatrol;
    private bool _reminded;

    private Catalogue Current => _catalogue.Value ?? Catalogue.Empty;

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _catalogue = new Durable<Catalogue>(state);
        return Task.CompletedTask;
    }

    public Task<string[]> List() => Task.FromResult(Current.Jobs.OrderBy(job => job.Submitted).Select(job => job.Id).ToArray());

    public async Task<int> Advise(long size, long bytes)
    {
        RefusedException.Require(size > 0 && bytes is >= Footprint.Overhead and < 1L << 60, "a size is out of range");
        return Placement.Advise(size, bytes, await SiloSurvey.Take(silo));
    }

    public Task Enter(string job, Guid folder, DateTimeOffset submitted) => Update(catalogue =>
        catalogue.Jobs.Any(entry => entry.Id == job) || catalogue.Jobs.Count(entry => entry.RestsUntil is null) < JobPolicy.MostUnfinished
            ? catalogue.With(new CatalogueEntry(job, folder, submitted, Guid.NewGuid(), null), silo.Now)
            : throw new RefusedException(
                ClusterError.Unavailable, $"The cluster has {JobPolicy.MostUnfinished} unfinished jobs, which is its limit."));

    public async Task<bool> AwaitTurn(string job, DateTimeOffset submitted)
    {
        _queue[job] = (submitted, Environment.TickCount64);
        FindFirst();
        for (long deadline = Environment.TickCount64 + 1000; _first != job && deadline - Environment.TickCount64 is > 0 and var left;)
            await _queueMoved.Wait(TimeSpan.FromMilliseconds(left));
        return _first == job;
    }

    public Task LeaveQueue(string job)
    {
        if (_queue.Remove(job))
            FindFirst();
        return Task.CompletedTask;
    }

    public async Task Patrol()
    {
        if (Environment.TickCount64 < _nextPatrol)
            return;
        _nextPatrol = Environment.TickCount64 + PatrolMilliseconds;
        await Update(catalogue => catalogue);
        foreach (var job in Current.Jobs.Where(job => job.RestsUntil is null))
            _ = silo.Log.Chore("wake a job", Wake(job));
        if (!_reminded)
            await this.RegisterOrUpdateReminder("sweep", silo.Policy.SweepPeriod, silo.Policy.SweepPeriod);
        _reminded = true;
    }

    /// <summary>Removes the jobs that have expired, and empties the trash.</summary>
    public async Task ReceiveReminder(string reminderName, TickStatus status)
    {
        foreach (var job in Current.Jobs.Where(job => job.RestsUntil <= silo.Now))
            await silo.Log.Chore("expire a job", Wake(job));
        foreach (var discarded in Current.Trash)
            await silo.Log.Chore("empty the trash", Empty(discarded));
    }

    private Task<Catalogue?> Update(Func<Catalogue, Catalogue> change) =>
        _catalogue.Update(stored =>
            change(stored ?? Catalogue.Empty) is var next && ReferenceEquals(next, Catalogue.Empty) ? stored : next);

    private void FindFirst()
    {
        foreach (var (job, _) in _queue.Where(place => Environment.TickCount64 - place.Value.Heard > PlaceKeptMilliseconds))
            _queue.Remove(job);
        string? first = _queue.Count == 0 ? null : _queue.MinBy(place => place.Value.Submitted).Key;
        if (first == _first)
            return;
        _first = first;
        _queueMoved.Raise();
    }

    private async Task Wake(CatalogueEntry job)
    {
        if (!_waking.Add(job.Id))
            return;
        try
        {
            var standing = await GrainFactory.GetGrain<ICoordinatorGrain>(job.Id).Wake();
            await Update(catalogue => catalogue.After(job, standing, silo.Now));
        }
        finally
        {
            _waking.Remove(job.Id);
        }
    }

    private async Task Empty(Discarded discarded)
    {
        await silo.Data(discarded.Folder).Clear(_ => true);
        if (silo.Now - discarded.Since > 2 * JobPolicy.Lease)
            await Update(catalogue => catalogue with { Trash = [.. catalogue.Trash.Where(other => other != discarded)] });
    }
}
