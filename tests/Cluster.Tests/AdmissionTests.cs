using DistributedGfl.Blocks;
using DistributedGfl.Storage;

namespace DistributedGfl.Tests;

/// <summary>A client that is not the SDK sends what the SDK never would.</summary>
[Collection<OnTwoSilos>]
public sealed class AdmissionTests(TwoSilos silos)
{
    private static readonly BlockPlan Plan = PlanOf(Problems.Step(4, 16));
    private static readonly byte[] Settings = Messages.Of(stream => SettingsFormat.Write(stream, Plan.Settings));

    private readonly string _id = JobIds.New();

    private IJobGrain Job => silos.Cluster.Client.GetGrain<IJobGrain>(_id);

    [Fact(Timeout = Hang)]
    public async Task MalformedRequestsAreRefused()
    {
        await Invalid(() => silos.Cluster.Client.GetGrain<IJobGrain>("../../up").Create(Settings));
        await Invalid(() => silos.Cluster.Client.GetGrain<IClusterGrain>(0).Advise(-1, 0));
        await Invalid(() => silos.Cluster.Client.GetGrain<IClusterGrain>(7).List());
        await Invalid(() => Job.Create(null!));
        await Invalid(() => Job.Create(Settings[..^1]));
        await Job.Create(Settings);
        var chunk = new Chunk(new byte[10]);
        await Invalid(() => Job.Upload(2, 0, chunk));
        await Invalid(() => Job.Upload(-2, 0, chunk));
        await Invalid(() => Job.Upload(0, -1, chunk));
        await Invalid(() => Job.Upload(0, int.MaxValue, chunk));
        await Invalid(() => Job.Upload(0, 0, null!));
        await Invalid(() => Job.Upload(0, 0, new Chunk(new byte[Blob.ChunkBytes + 1])));
        await Invalid(() => Job.Watch(0, -1));
        await Invalid(() => Job.Download(0, 0));

        UploadedBlock[] blocks = [await Upload(Plan[0]), await Upload(Plan[1])];
        await Invalid(() => Job.Accept(null!));
        await Invalid(() => Job.Accept(new([blocks[0]], null)));
        await Invalid(() => Job.Accept(new([blocks[0], null!], null)));
        await Invalid(() => Job.Accept(new([blocks[0], blocks[1] with { Vertices = 1 }], null)));
        await Invalid(() => Job.Accept(new([blocks[0], blocks[1] with { Blob = new(long.MaxValue, 0) }], null)));
        await Invalid(() => Job.Accept(new(blocks, new(long.MaxValue, 0))));
        await Invalid(() => Job.Accept(new(blocks, null) { Source = "../up" }));

        // None of that has harmed the job, and neither does an upload once it is accepted.
        await Job.Accept(new(blocks, null));
        await Job.Upload(0, 0, chunk);
        Problems.AssertSolvesStep(await silos.Client.GetJob(_id).GetSolutionAsync(Token), 4, 16);
        await Invalid(() => Job.Download(0, 1));
        await Invalid(() => Job.Download(2, 0));
        await Invalid(() => Job.Download(Manifest.AttachmentPart, 0));
    }

    [Fact(Timeout = Hang)]
    public async Task ClientsCannotMakeTheCallsOfSilos()
    {
        var grains = silos.Cluster.Client;
        await Invalid(() => grains.GetGrain<ICoordinatorGrain>(_id).Deliver(new Parcel(Guid.Empty, 0, 0, Subject.Solver, [], 0)));
        await Invalid(() => grains.GetGrain<IPartitionGrain>(0, "none").Release());
        await Invalid(() => grains.GetGrain<ICatalogueGrain>(0).LeaveQueue(_id));
        await Invalid(() => grains.GetGrain<IManagementGrain>(0).GetHosts());
    }

    [Theory(Timeout = Hang)]
    [InlineData("checksum is wrong")]
    [InlineData("is missing")]
    [InlineData("not the one that its client announced")]
    [InlineData("disagree on the edges between them")]
    [InlineData("leaves its block")]
    public async Task BlocksThatAreNotSoundFailTheJobAtOnce(string cause)
    {
        await Job.Create(Settings);
        var (first, second) = (Plan[0], Plan[1]);
        if (cause == "leaves its block")
            second.Edges.Targets[0] = second.VertexCount;
        if (cause.StartsWith("disagree", StringComparison.Ordinal))
            second = second with { Border = second.Border with { Weights = [.. Enumerable.Repeat(2.0, second.Border.Count)] } };
        UploadedBlock[] blocks = [await Upload(first), await Upload(second, send: cause != "is missing")];
        if (cause == "checksum is wrong")
            blocks[1] = blocks[1] with { Blob = blocks[1].Blob with { Hash = 0 } };
        if (cause.StartsWith("not the one", StringComparison.Ordinal))
            blocks[1] = blocks[1] with { Edges = blocks[1].Edges - 1 };
        await Job.Accept(new(blocks, null));

        var failure = await Assert.ThrowsAsync<ClusterException>(() => silos.Client.GetJob(_id).GetSolutionAsync(Token));
        Assert.Equal((ClusterError.JobFailed, 1), (failure.Error, (await Job.Describe())!.Attempt));
        Assert.Contains(cause, failure.Message, StringComparison.Ordinal);
    }

    private static BlockPlan PlanOf(Problem problem) => new(problem, new SolverOptions(), 2);

    private static async Task Invalid(Func<Task> call) =>
        Assert.Equal(ClusterError.Invalid, (await Assert.ThrowsAsync<RefusedException>(call)).Error);

    private async Task<UploadedBlock> Upload(Block block, bool send = true) => UploadedBlock.Of(
        block,
        await DedicatedThread.Run(() => BlobWriter.Write(
            stream => BlockFormat.Write(stream, block),
            (index, bytes) => send ? Job.Upload(block.Index, index, new Chunk(bytes)) : Task.CompletedTask)));
}
