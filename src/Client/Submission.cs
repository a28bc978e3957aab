using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Client;

/// <summary>Cuts a problem into blocks and uploads them, one at a time. Every step may be repeated, here or by another program.</summary>
internal sealed class Submission(Connection connection, Job job, CancellationToken cancellation)
{
    public async Task Run(Problem problem, SolverOptions options, byte[]? attachment, bool mayExist)
    {
        // A repeated submission must cut the problem as the first did, though the silos may have changed since.
        var earlier = mayExist ? await job.Call(grain => grain.Describe(), cancellation).ConfigureAwait(false) : null;
        int blocks = options.Partitions ?? earlier?.Partitions ?? await connection.Call(
            grains => grains.GetGrain<IClusterGrain>(0).Advise(problem.Graph.VertexCount, problem.Graph.EdgeCount, problem.Width),
            cancellation).ConfigureAwait(false);
        var plan = await DedicatedThread.Run(() => new BlockPlan(problem, options, blocks)).WaitAsync(cancellation).ConfigureAwait(false);
        byte[] settings = Messages.Of(stream => SettingsFormat.Write(stream, plan.Settings));
        var created = await job.Call(grain => grain.Create(settings), cancellation).ConfigureAwait(false);
        try
        {
            var manifest = await DedicatedThread.Run(() => Upload(plan, attachment, created.State == JobState.Uploading)).ConfigureAwait(false);
            cancellation.ThrowIfCancellationRequested();
            await job.Do(grain => grain.Accept(manifest), CancellationToken.None).ConfigureAwait(false);
        }
        catch (Exception error) when (error is not ClusterException { Error: ClusterError.Unavailable })
        {
            await job.Tidy(grain => grain.Withdraw()).ConfigureAwait(false);
            throw;
        }
    }

    /// <summary>For a job that has its data already, this only works out the checksums to compare.</summary>
    private Manifest Upload(BlockPlan plan, byte[]? attachment, bool send)
    {
        var blocks = new UploadedBlock[plan.Settings.Blocks];
        for (int index = 0; index < blocks.Length; index++)
        {
            var block = plan[index];
            blocks[index] = new UploadedBlock(Write(index, stream => BlockFormat.Write(stream, block)), block.VertexCount, block.EdgeCount);
        }

        return new Manifest(blocks, attachment is null ? null : Write(Manifest.AttachmentPart, stream => stream.Write(attachment)));

        // A call that timed out may still be delivered, so it gets a copy that is never reused.
        Blob Write(int part, Action<Stream> write) => BlobWriter.Write(write, (index, bytes) =>
            send && new Chunk(bytes.ToArray()) is var chunk ? job.Do(grain => grain.Upload(part, index, chunk), cancellation) : Task.CompletedTask);
    }
}
