using DistributedGfl.Blocks;
using DistributedGfl.Storage;
using Orleans.Concurrency;
using Orleans.Placement;

namespace DistributedGfl.Grains;

/// <summary>A job: its record, the calls of its clients, and a <see cref="JobDriver"/> while it needs work.</summary>
[GrainType("gfl.job"), Reentrant, Immovable, RandomPlacement]
internal sealed class CoordinatorGrain([PersistentState("job")] IPersistentState<Stored<JobRecord>> state, SiloServices silo)
    : Grain, IJobGrain, ICoordinatorGrain, IDisposable
{
    private const int MostRecordsAtOnce = 50_000;
    private static readonly TimeSpan LongPoll = TimeSpan.FromSeconds(1), ProgressPeriod = TimeSpan.FromMilliseconds(50);

    private Durable<JobRecord> _record = null!;
    private JobDriver? _driver;
    private CancellationTokenSource _driving = new();
    private Task _drive = Task.CompletedTask;
    private ProgressLog? _storedProgress;
    private int _changing;

    private string Id => this.GetPrimaryKeyString();

    private JobRecord Job => _record.Value ?? throw RefusedException.NoJob(Id);

    public override Task OnActivateAsync(CancellationToken cancellationToken)
    {
        _record = new Durable<JobRecord>(state);
        Drive();
        return Task.CompletedTask;
    }

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        _driving.Cancel();
        return Task.CompletedTask;
    }

    public void Dispose() => _driving.Dispose();

    public async Task<JobSnapshot> Create(byte[] settings)
    {
        RefusedException.Require(JobIds.IsValid(Id), $"a job's id must be {JobIds.Rule}");
        var solve = Admission.ReadSettings(settings);
        if (_record.Value is null)
        {
            if (Admission.LacksLoss(solve, silo) is { } lack)
                throw new RefusedException(ClusterError.Invalid, lack);
            await Admission.CheckRoom(Placement.EvenNeeds(Footprint.Of(solve.VertexCount, solve.EdgeCount, 0, solve), solve.Blocks), silo);
            var created = new JobRecord(Id, Guid.NewGuid(), settings, silo.Now) { Expires = silo.Now + silo.Policy.UploadLifetime };
            await UpdateInCatalogue(created, job => job ?? created);
        }

        return Job.Settings.AsSpan().SequenceEqual(settings) ? Snapshot(Job) : throw Taken();
    }

    public async Task Upload(int part, int index, Chunk chunk)
    {
        var job = Job;
        Admission.CheckChunk(SettingsOf(job), part, index, chunk);

        // A second client with the same id learns from Accept whether it has the same problem.
        if (job.State != JobState.Uploading)
            return;
        await Prolong(lends: false);
        var (shelf, name) = part == Manifest.AttachmentPart
            ? (Shelves.Attachment, Shelves.Attachment)
            : (Shelves.Problem, Shelves.Block(part));
        await silo.Data(job.Folder).Put(shelf, name, index, chunk.Bytes);
    }

    public async Task Accept(Manifest manifest)
    {
        var job = Job;
        var settings = SettingsOf(job);
        Admission.CheckManifest(settings, manifest);
        if (job.State == JobState.Uploading)
        {
            await Admission.CheckRoom(Placement.Needs(manifest, settings), silo);
            var (source, start) = await Admission.Borrow(manifest, silo);
            await UpdateInCatalogue(job, now => now is { State: JobState.Uploading } && now.Folder == job.Folder
                ? now with { State = JobState.Queued, Manifest = manifest, Source = source, Start = start, Expires = null }
                : now);
            silo.Log.Accepted(Id, settings.VertexCount, settings.EdgeCount, settings.Blocks);
        }

        Drive();
        if (Job.Manifest is not { } accepted)
            throw new RefusedException(ClusterError.JobCancelled, $"Job '{Id}' was cancelled or deleted during its upload.");
        if (!accepted.Matches(manifest))
            throw Taken();
    }

    public Task Withdraw() => _record.Value is { } job ? Remove(job, now => now.State == JobState.Uploading) : Task.CompletedTask;

    public Task<JobSnapshot?> Describe() => Task.FromResult(_record.Value is { } job ? Snapshot(job) : null);

    public async Task<JobNews> Watch(int attempt, int? seen)
    {
        RefusedException.Require(seen is null or >= 0, "a count is negative");
        for (long deadline = Environment.TickCount64 + (long)LongPoll.TotalMilliseconds; ;)
        {
            if (!Job.HasEnded())
                await _record.Changed.Wait(seen is null ? LongPoll : ProgressPeriod);
            var job = Job;
            var log = seen is null ? null : await ProgressOf(job);
            var records = log?.From(log.Attempt == attempt ? seen!.Value : 0, MostRecordsAtOnce) ?? [];
            if (records.Count > 0 || job.HasEnded() || Environment.TickCount64 >= deadline)
            {
                byte[] bytes = Messages.Of(stream => ProgressFormat.Write(stream, records));
                return new JobNews(Snapshot(job), log?.Attempt ?? attempt, bytes, job.HasEnded() && records.Count < MostRecordsAtOnce);
            }
        }
    }

    public Task<JobContents> Contents() => Task.FromResult(Job switch
    {
        { Harvest: { } harvest } job => new JobContents(job.Settings, job.Manifest!.Attachment, harvest.Result),
        { State: JobState.Failed } job => throw new RefusedException(ClusterError.JobFailed, $"Job '{Id}' failed. {job.Message}"),
        { State: JobState.Cancelled } =>
            throw new RefusedException(ClusterError.JobCancelled, $"Job '{Id}' was cancelled before it had a fit."),
        _ => throw new RefusedException(ClusterError.Invalid, $"Job '{Id}' has not ended."),
    });

    public async Task<Chunk> Download(int part, int index)
    {
        var (_, attachment, result) = await Contents();
        bool attached = part == Manifest.AttachmentPart;
        var blob = attached ? attachment : result.Fits.ElementAtOrDefault(part);
        RefusedException.Require(index >= 0 && index < blob?.CountChunks(), "the job has no such chunk");
        var (shelf, name) = attached ? (Shelves.Attachment, Shelves.Attachment) : (Shelves.Result(result.Attempt), Shelves.Block(part));
        try
        {
            return new Chunk(await silo.Data(Job.Folder).Get(shelf, name, index));
        }
        catch (InvalidDataException error)
        {
            throw new RefusedException(ClusterError.JobFailed, $"The stored result of job '{Id}' is damaged. {error.Message}");
        }
    }

    public async Task Cancel()
    {
        var job = await _record.Update(now => now is null || now.HasEnded() || now.CancelRequested ? now
            : now.Attempt > 0 ? now with { CancelRequested = true }
            : now.EndedAs(JobState.Cancelled, null, silo.Now + silo.Policy.ResultLifetime)) ?? throw RefusedException.NoJob(Id);
        _driver?.Attempt?.Cancel();
        if (job is { State: JobState.Cancelled, Attempt: 0 })
            await silo.Log.Chore("remove a cancelled job's data", silo.Data(job.Folder).Clear(_ => true));
    }

    public async Task<bool> Delete()
    {
        if (await _record.Update(now => now) is not { } job)
            return false;
        await Remove(job, _ => true);
        return true;
    }

    public Task<bool> Deliver(Parcel parcel) => Task.FromResult(_driver?.Attempt?.Conductor.Mailbox.Deliver(parcel) ?? false);

    public async Task<Standing> Wake()
    {
        if (await _record.Update(now => now) is { } found && found.Expires <= silo.Now)
            await Remove(found, now => now.Expires <= silo.Now);
        Drive();
        if (_record.Value is { Manifest.Source: { } source } borrower && borrower.NeedsWork())
            _ = silo.Log.Chore("keep borrowed blocks", GrainFactory.GetGrain<ICoordinatorGrain>(source).Lend());
        if (_changing > 0 || !_drive.IsCompleted || _record.Value is { State: JobState.Uploading })
            return new Standing(true, null);
        if (_record.Value is { } job && job.HasEnded())
            await silo.Data(job.Folder).Clear(shelf => !job.Keeps(shelf));
        return new Standing(
            _record.Value is not null || _changing > 0, _record.Value is { State: >= JobState.Done } ended ? ended.Expires : null);
    }

    public async Task<Loan> Lend()
    {
        await Prolong(lends: true);
        return new Loan(Job.Folder, Job.Source ?? Job.Folder, Job.Harvest?.Result);
    }

    private static SolveSettings SettingsOf(JobRecord job) => Admission.ReadSettings(job.Settings);

    private RefusedException Taken() =>
        new(ClusterError.JobIdTaken, $"Job '{Id}' exists, with another problem or other options. Delete it, or choose another id.");

    /// <summary>The catalogue hears first, so that it sees the change through if this silo dies in the middle of it.</summary>
    private async Task UpdateInCatalogue(JobRecord job, Func<JobRecord?, JobRecord?> change)
    {
        _changing++;
        try
        {
            await silo.Catalogue.Enter(Id, job.Folder, job.Submitted);
            await _record.Update(change);
        }
        finally
        {
            _changing--;
        }
    }

    /// <summary>Puts off the expiry of an upload that is in use, with a write only now and then.</summary>
    private Task<JobRecord?> Prolong(bool lends) => _record.Update(job =>
        job is { State: JobState.Uploading } && (job.Expires - silo.Now < silo.Policy.UploadLifetime * 0.9 || (lends && !job.Lends))
            ? job with { Expires = silo.Now + silo.Policy.UploadLifetime, Lends = job.Lends || lends }
            : job);

    private async Task Remove(JobRecord job, Predicate<JobRecord> chosen)
    {
        try
        {
            await UpdateInCatalogue(job, Without);
        }
        catch (RefusedException error) when (error.Error == ClusterError.StorageFull && Without(_record.Value) is null)
        {
            // Removing a job is how space is made, so it cannot wait for space.
            await silo.Data(job.Folder).Clear(_ => true);
            await UpdateInCatalogue(job, Without);
        }

        if (_record.Value is not null)
            return;
        _driving.Cancel();
        (_driver, _storedProgress) = (null, null);
        await Task.WhenAny(_drive, Task.Delay(TimeSpan.FromSeconds(5)));
        await silo.Data(job.Folder).Clear(_ => true);
        silo.Log.Removed(Id);

        JobRecord? Without(JobRecord? now) => now?.Folder == job.Folder && chosen(now) ? null : now;
    }

    private void Drive()
    {
        if (!_drive.IsCompleted || _record.Value?.NeedsWork() != true)
            return;
        _driving.Dispose();
        (_driver, _driving) = (new JobDriver(_record, silo), new CancellationTokenSource());
        _drive = KeepAlive(_driver, _driving.Token);
    }

    private async Task KeepAlive(JobDriver driver, CancellationToken cancellation)
    {
        DelayDeactivation(TimeSpan.FromDays(3650));
        await silo.Log.Chore("drive a job", driver.Run(cancellation));
        await silo.Log.Chore("leave the queue", silo.Catalogue.LeaveQueue(Id));
        DelayDeactivation(TimeSpan.Zero);
    }

    private async Task<ProgressLog?> ProgressOf(JobRecord job) =>
        _driver?.Attempt?.Conductor.Progress is { } live && live.Attempt == job.Attempt ? live
        : job.Harvest is null ? null
        : _storedProgress ??= await ProgressLog.Load(
            job.Attempt, silo.Data(job.Folder), Shelves.Result(job.Attempt), job.Harvest.Progress, CancellationToken.None);

    private JobSnapshot Snapshot(JobRecord job)
    {
        var settings = SettingsOf(job);
        var outcome = job.Harvest?.Result.ReadOutcome();
        var live = job.State == JobState.Running && _driver?.Attempt?.Conductor is { Mailbox.Closed: null } conductor ? conductor : null;
        return new JobSnapshot
        {
            Id = Id,
            State = job.State,
            Attempt = job.Attempt,
            Submitted = job.Submitted,
            Expires = job.Expires,
            Vertices = settings.VertexCount,
            Edges = settings.EdgeCount,
            Partitions = settings.Blocks,
            Iterations = outcome?.Iterations ?? live?.Iteration ?? job.Checkpoints.LastOrDefault()?.Iteration ?? 0,
            Gap = outcome is not null
                ? SolveProgress.RelativeGap(outcome.Objective, outcome.Bound)
                : _driver?.Attempt?.Conductor.Progress.Last?.Gap,
            Elapsed = live?.Coordinator.Elapsed ?? job.Elapsed,
            Message = (job.NeedsWork() ? _driver?.Hindrance : job.Lends ? "It holds the problem that the jobs of a path share." : null)
                ?? job.Message,
            Silos = job.Silos,
            Coordinator = silo.Local.SiloAddress.Endpoint.ToString(),
            Checkpoints = Array.ConvertAll(job.Checkpoints, checkpoint => checkpoint.Iteration),
            ResumedFrom = job.ResumedFrom,
            Costs = job.Harvest?.Costs ?? live?.Costs,
        };
    }
}
