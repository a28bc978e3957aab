using DistributedGfl.Blocks;

namespace DistributedGfl.Grains;

/// <summary>
/// One try at a job on one choice of silos: it places the partitions, and watches them until there is a result or a setback.
/// </summary>
internal sealed class Attempt(JobRecord job, SolveSettings settings, SiloLoad[] places, ProgressLog progress, SiloServices silo)
{
    private static readonly TimeSpan PulsePeriod = TimeSpan.FromMilliseconds(250);

    private readonly Signal _urged = new();
    private bool _cancelled;

    public Conductor Conductor { get; } = new(job, settings, progress, silo);

    private TimeSpan TimeLeft => settings.Options.TimeLimit - Conductor.Coordinator.Elapsed ?? TimeSpan.MaxValue;

    /// <summary>Ends the partitions of a job's latest attempt. Any that do not hear of it end when their lease runs out.</summary>
    public static Task Release(JobRecord job, SiloServices silo) => silo.Log.Chore(
        "release a partition", Task.WhenAll(job.Silos.Select((_, block) => silo.Partition(job.AttemptId, block).Release())));

    /// <summary>Ends the solve with the best fit so far.</summary>
    public void Cancel()
    {
        _cancelled = true;
        Conductor.Coordinator.Cancel();
        _urged.Raise();
    }

    /// <summary>Activates each partition on its silo, where it reserves its memory.</summary>
    /// <exception cref="SetbackException">A silo did not take its partition.</exception>
    public async Task Prepare()
    {
        try
        {
            bool[] taken = await Task.WhenAll(places.Select((place, block) =>
                SiloSurvey.On(place.Address, () => silo.Partition(job.AttemptId, block).Prepare(AssignmentOf(block)))));
            if (taken.Contains(false))
                throw new SetbackException(Remedy.Resume, "a silo no longer had room for its partition");
        }
        catch (Exception error) when (error is not SetbackException)
        {
            throw new SetbackException(Remedy.Resume, $"a silo did not take its partition: {error.Message}");
        }
    }

    /// <summary>Runs the prepared partitions.</summary>
    /// <param name="record">Makes a checkpoint count. It is called on the caller's scheduler.</param>
    /// <param name="cancellation">Abandons the attempt.</param>
    /// <exception cref="SetbackException">There is no result.</exception>
    public async Task<Harvest> Run(Func<Checkpoint, Task> record, CancellationToken cancellation)
    {
        var grain = new TaskFactory(TaskScheduler.Current);
        var mailbox = Conductor.Mailbox;
        using var abandoning = cancellation.Register(() => mailbox.Close(new Setback(Remedy.Resume, "the coordinator is stopping")));
        var thread = DedicatedThread.Run(() =>
            Conductor.Run(checkpoint => grain.StartNew(() => record(checkpoint)).Unwrap(), cancellation));
        for (int block = 0; block < places.Length; block++)
            _ = Follow(block);
        try
        {
            return await thread;
        }
        catch (Exception error) when (error is not SupersededException)
        {
            throw new SetbackException(SetbackException.Judge(error, job.Id, silo.Log));
        }
        finally
        {
            mailbox.Close(new Setback(Remedy.Resume, "the attempt is over"));
            silo.Telemetry.Gaps.TryRemove(job.Id, out _);
        }
    }

    private Assignment AssignmentOf(int block) => new()
    {
        Job = job.Id,
        Folder = job.Folder,
        BlockFolder = job.Source ?? job.Folder,
        Start = job.Start,
        AttemptId = job.AttemptId,
        Attempt = job.Attempt,
        Settings = job.Settings,
        Index = block,
        Block = job.Manifest!.Blocks[block],
        Silo = places[block].Address,
        Threads = Math.Max(1, places[block].Threads / places.Count(place => place == places[block])),
        CheckpointShelf = job.Checkpoints.LastOrDefault()?.Shelf(),
        Checkpoint = job.Checkpoints.LastOrDefault()?.Shares[block],
    };

    /// <summary>
    /// Closes the mailbox once a partition has failed, its silo has left the cluster, or it has been silent for a whole lease.
    /// </summary>
    private async Task Follow(int block)
    {
        var (partition, address, mailbox) = (silo.Partition(job.AttemptId, block), places[block].Address, Conductor.Mailbox);
        for (long heard = Environment.TickCount64; mailbox.Closed is null;)
        {
            if (block == 0 && progress.Last is { } last)
                silo.Telemetry.Gaps[job.Id] = last.Gap;
            Setback? setback = null;
            bool hurry = _cancelled || TimeLeft <= TimeSpan.Zero;
            try
            {
                var health = await partition.Pulse(hurry);
                (heard, setback) = (Environment.TickCount64, health.Setback);
                if (health.IsLeaving || silo.Ledger.IsLeaving)
                    Conductor.HandOver();
            }
            catch (Exception error)
            {
                if (Environment.TickCount64 - heard > JobPolicy.Lease.TotalMilliseconds)
                    setback = new Setback(Remedy.Resume, $"silo {address.Endpoint} does not answer: {error.Message}");
            }

            if (silo.Membership.CurrentSnapshot.GetSiloStatus(address).IsTerminating())
                setback = new Setback(Remedy.Resume, $"silo {address.Endpoint} was lost");
            if (setback is not null)
            {
                mailbox.Close(setback);
            }
            else
            {
                long ticks = hurry ? PulsePeriod.Ticks : Math.Clamp(_cancelled ? 0 : TimeLeft.Ticks, 0, PulsePeriod.Ticks);
                await _urged.Wait(TimeSpan.FromTicks(ticks));
            }
        }
    }
}
