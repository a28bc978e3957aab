using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Client;

/// <summary>Cuts a problem into blocks and uploads them, one at a time. Every step may be repeated, here or by another program.</summary>
/// <param name="connection">The cluster.</param>
/// <param name="job">The job to be.</param>
/// <param name="cancellation">Gives up, and withdraws what was uploaded.</param>
internal sealed class Submission(Connection connection, Job job, CancellationToken cancellation)
{
    public byte[]? Attachment { get; init; }

    /// <summary>The caller chose the id, so an earlier try may have used it.</summary>
    public bool MayExist { get; init; }

    /// <summary>The blocks are only to be lent to other jobs, so this one is not queued.</summary>
    public bool OnlyLends { get; init; }

    public async Task<(SolveSettings Settings, Manifest Manifest)> Run(Problem problem, SolverOptions options)
    {
        Methods.WholeGraphIteration.RefuseCluster(options);
        int blocks = options.Partitions ?? await ChooseBlocks(problem, options).ConfigureAwait(false);
        var plan = await DedicatedThread.Run(() => new BlockPlan(problem, options, blocks)).WaitAsync(cancellation).ConfigureAwait(false);
        var created = await job.Create(plan.Settings, cancellation).ConfigureAwait(false);
        try
        {
            var manifest = await DedicatedThread.Run(() => Upload(plan, created.State == JobState.Uploading)).ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
            if (!OnlyLends)
                await job.Do(grain => grain.Accept(manifest), CancellationToken.None).ConfigureAwait(false);
            return (plan.Settings, manifest);
        }
        catch (Exception error) when (error is not ClusterException { Error: ClusterError.Unavailable })
        {
            await job.Tidy(grain => grain.Withdraw()).ConfigureAwait(false);
            throw;
        }
    }

    private async Task<int> ChooseBlocks(Problem problem, SolverOptions options)
    {
        // A repeated submission must cut the problem as the first did, though the silos may have changed since.
        if (MayExist && await job.Call(grain => grain.Describe(), cancellation).ConfigureAwait(false) is { } earlier)
            return earlier.Partitions;
        var whole = SolveSettings.Of(problem, options, 1);
        long bytes = Footprint.Of(
            whole.VertexCount, whole.EdgeCount, problem.Rows.Cells.Length, whole with { KeepsFlow = whole.KeepsFlow || OnlyLends });
        long size = ((long)whole.VertexCount + whole.EdgeCount) * whole.Width;
        return await connection.Call(grains => grains.GetGrain<IClusterGrain>(0).Advise(size, bytes), cancellation).ConfigureAwait(false);
    }

    /// <summary>For a job that has its data already, this only works out the checksums to compare.</summary>
    private Manifest Upload(BlockPlan plan, bool send)
    {
        var blocks = new UploadedBlock[plan.Settings.Blocks];
        for (int index = 0; index < blocks.Length; index++)
        {
            var block = plan[index];
            blocks[index] = UploadedBlock.Of(block, Write(index, stream => BlockFormat.Write(stream, block)));
        }

        return new Manifest(blocks, Attachment is null ? null : Write(Manifest.AttachmentPart, stream => stream.Write(Attachment)));

        // A call that timed out may still be delivered, so it gets a copy that is never reused.
        Blob Write(int part, Action<Stream> write) => BlobWriter.Write(write, (index, bytes) =>
            send && new Chunk(bytes.ToArray()) is var chunk
                ? job.Do(grain => grain.Upload(part, index, chunk), cancellation)
                : Task.CompletedTask);
    }
}
