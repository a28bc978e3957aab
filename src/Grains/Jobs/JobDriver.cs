using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Grains;

/// <summary>
/// Takes an accepted job to its end: it queues, runs an attempt, and after a setback starts another from the newest checkpoint.
/// It runs on its grain's scheduler. All that it must remember is in the job's record, so another can take its place at any moment.
/// </summary>
internal sealed class JobDriver(Durable<JobRecord> record, SiloServices silo)
{
    private const int CheckpointsKept = 2;

    private readonly SolveSettings _settings = SettingsFormat.Read(new MemoryStream(record.Value!.Settings));
    private readonly JobData _data = silo.Data(record.Value!.Folder);
    private JobRecord _job = record.Value!;
    private DateTimeOffset? _tooLargeSince;

    /// <summary>The attempt that is running, or the last that did.</summary>
    public Attempt? Attempt { get; private set; }

    /// <summary>Why the job is not running, if it is not.</summary>
    public string? Hindrance { get; private set; }

    /// <exception cref="SupersededException">The job is no longer this driver's.</exception>
    public async Task Run(CancellationToken cancellation)
    {
        await Attempt.Release(_job, silo);
        while (_job.NeedsWork())
        {
            try
            {
                cancellation.ThrowIfCancellationRequested();
                await Update(job => job);
                if (_job.NeedsWork() && await AwaitRoom(cancellation) is { } places)
                    await RunAttempt(places, cancellation);
            }
            catch (Exception error) when (error is not SupersededException && !cancellation.IsCancellationRequested)
            {
                await HoldOn(error, cancellation);
            }
        }

        silo.Log.Ended(_job.Id, _job.State, _job.Message ?? "");
        await LeaveQueue();
        await silo.Log.Chore("remove a job's working data", _data.Clear(shelf => !_job.Keeps(shelf)));
    }

    /// <summary>Returns a silo for each block, or null after waiting a little while or ending the job.</summary>
    private async Task<SiloLoad[]?> AwaitRoom(CancellationToken cancellation)
    {
        if (_job.FruitlessAttempts >= JobPolicy.MostFruitlessAttempts)
        {
            return await End(
                JobState.Failed,
                $"{_job.FruitlessAttempts} attempts in a row came to nothing. "
                + $"The last known cause: {_job.Message ?? "its silos were lost"}");
        }
        if (Admission.LacksLoss(_settings, silo) is { } lack)
            return await End(JobState.Failed, lack);
        if (silo.Ledger.IsLeaving)
            return await Wait("Its coordinator's silo is stopping.", cancellation);

        // A job that the silos could never hold stays out of the queue, where it would hold up the others.
        if (_tooLargeSince is null && !await silo.Catalogue.AwaitTurn(_job.Id, _job.Submitted))
            return await Wait("It waits behind earlier jobs.", cancellation);
        var silos = await SiloSurvey.Take(silo);
        long[] needs = Placement.Needs(_job.Manifest!, _settings);
        if (Placement.Objection(needs, silos) is not { } objection)
        {
            _tooLargeSince = null;
            return Placement.Choose(needs, silos)
                ?? await Wait($"It waits for {Placement.Spell(needs.Sum())} of memory to be free.", cancellation);
        }

        _tooLargeSince ??= silo.Now;
        await LeaveQueue();
        return silo.Now - _tooLargeSince > silo.Policy.WaitForSilos
            ? await End(JobState.Failed, $"The silos that could hold it did not come back. {objection}")
            : await Wait($"It waits for more silos. {objection}", cancellation);
    }

    private async Task<SiloLoad[]?> Wait(string hindrance, CancellationToken cancellation)
    {
        if (_job.CancelRequested)
            return await End(JobState.Cancelled, null);
        Hindrance = hindrance;
        await Update(job => job.State == JobState.Running ? job with { State = JobState.Queued } : job);
        await Task.Delay(200, cancellation);
        return null;
    }

    private async Task<SiloLoad[]?> End(JobState state, string? message)
    {
        try
        {
            await Update(Ended);
        }
        catch (RefusedException error) when (error.Error == ClusterError.StorageFull)
        {
            await _data.Clear(_ => true);
            await Update(Ended);
        }

        return null;

        JobRecord Ended(JobRecord job) => job.EndedAs(state, message, silo.Now + silo.Policy.ResultLifetime);
    }

    private async Task RunAttempt(SiloLoad[] places, CancellationToken cancellation)
    {
        using var presence = silo.Ledger.Attend();
        var attempt = await Begin(places, cancellation);
        try
        {
            await attempt.Prepare();
            await LeaveQueue();
            var harvest = await attempt.Run(RecordCheckpoint, cancellation);
            var state = harvest.Result.ReadOutcome().Status == SolveStatus.Cancelled ? JobState.Cancelled : JobState.Done;
            var elapsed = attempt.Conductor.Coordinator.Elapsed;
            await Insist(
                job => job.EndedAs(state, null, silo.Now + silo.Policy.ResultLifetime) with { Harvest = harvest, Elapsed = elapsed },
                cancellation);
        }
        catch (SetbackException error) when (!cancellation.IsCancellationRequested)
        {
            await Suffer(error.Setback, attempt.Conductor.Coordinator.Elapsed, cancellation);
        }
        finally
        {
            await Attempt.Release(_job, silo);
        }

        if (_job.NeedsWork() && _job.FruitlessAttempts > 1)
            await Task.Delay(TimeSpan.FromSeconds(Math.Min(5, _job.FruitlessAttempts / 2.0)), cancellation);
    }

    private async Task<Attempt> Begin(SiloLoad[] places, CancellationToken cancellation)
    {
        var settings = _settings.Resolve(silo.Losses);
        var from = _job.Checkpoints.LastOrDefault();
        var progress = await ProgressLog.Load(_job.Attempt + 1, _data, from?.Shelf(), from?.Progress, cancellation);
        var id = Guid.NewGuid();
        await Update(
            job => !job.NeedsWork() ? throw new SupersededException() : job with
            {
                State = JobState.Running,
                Attempt = job.Attempt + 1,
                AttemptId = id,
                FruitlessAttempts = job.FruitlessAttempts + 1,
                Silos = Array.ConvertAll(places, place => place.Address.Endpoint.ToString()),
                ResumedFrom = job.Checkpoints.LastOrDefault()?.Iteration ?? 0,
            });
        silo.Log.AttemptStarts(_job.Id, _job.Attempt, _job.ResumedFrom, string.Join(", ", _job.Silos));
        (Attempt, Hindrance) = (new Attempt(_job, settings, places, progress, silo), null);
        if (record.Value is { CancelRequested: true })
            Attempt.Cancel();
        return Attempt;
    }

    private async Task RecordCheckpoint(Checkpoint checkpoint)
    {
        var elapsed = Attempt!.Conductor.Coordinator.Elapsed;
        await Update(job => job with
        {
            Checkpoints = [.. job.Checkpoints.TakeLast(CheckpointsKept - 1), checkpoint],
            FruitlessAttempts = 0,
            Elapsed = elapsed,
        });
        string[] kept = Array.ConvertAll(_job.Checkpoints, each => each.Shelf());
        _ = silo.Log.Chore(
            "remove old checkpoints",
            _data.Clear(shelf => Shelves.IsCheckpointUpTo(shelf, checkpoint.Attempt, checkpoint.Number) && !kept.Contains(shelf)));
    }

    private async Task Suffer(Setback setback, TimeSpan elapsed, CancellationToken cancellation)
    {
        silo.Log.AttemptLost(_job.Id, _job.Attempt, setback.Cause);
        silo.Telemetry.Setbacks.Add(1);
        if (setback.Remedy == Remedy.None)
        {
            await End(JobState.Failed, setback.Cause);
            return;
        }

        int? damaged = setback.Remedy == Remedy.DropCheckpoint ? _job.ResumedFrom : null;
        await Insist(
            job => job with
            {
                State = JobState.Queued,
                Elapsed = elapsed,
                Message = $"Attempt {job.Attempt} ended: {setback.Cause.TrimEnd('.')}.",
                Checkpoints = Array.FindAll(
                    job.Checkpoints, checkpoint => checkpoint.Attempt == job.Attempt || checkpoint.Iteration != damaged),
            },
            cancellation);
    }

    /// <summary>Changes the record, unless it has become that of another job or of another driver's attempt.</summary>
    private async Task Update(Func<JobRecord, JobRecord> change) =>
        _job = (await record.Update(job =>
            job?.Folder == _job.Folder && job.AttemptId == _job.AttemptId ? change(job) : throw new SupersededException()))!;

    /// <summary>Records the end of an attempt, however long the store is away.</summary>
    private async Task Insist(Func<JobRecord, JobRecord> change, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                await Update(change);
                return;
            }
            catch (Exception error) when (error is not SupersededException)
            {
                await HoldOn(error, cancellation);
            }
        }
    }

    private async Task HoldOn(Exception error, CancellationToken cancellation)
    {
        // Its checkpoints may be all that keeps the job from recording its next step.
        if (FullStore.Behind(error) is not null)
            await silo.Log.Chore("make space", _data.Clear(shelf => Shelves.IsCheckpointUpTo(shelf, _job.Attempt, int.MaxValue)));
        string hindrance = error is RefusedException or IOException ? error.Message : "It waits for a silo or for Redis to answer.";
        if (hindrance != Hindrance)
            silo.Log.HeldUp(_job.Id, error.Message);
        Hindrance = hindrance;
        await Task.Delay(500, cancellation);
    }

    private Task LeaveQueue() => silo.Log.Chore("leave the queue", silo.Catalogue.LeaveQueue(_job.Id));
}
