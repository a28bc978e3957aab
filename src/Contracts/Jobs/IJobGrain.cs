namespace DistributedGfl.Contracts;

/// <summary>A job as its clients see it, keyed by its id. Every call may be repeated without harm.</summary>
[Alias("gfl.job")]
internal interface IJobGrain : IGrainWithStringKey
{
    /// <summary>Opens the job for upload, or returns the one that has these settings already.</summary>
    /// <param name="settings">The solve, in <c>SettingsFormat</c>.</param>
    [Alias("create")]
    Task<JobSnapshot> Create(byte[] settings);

    /// <summary>Stores a chunk of a block, or of <see cref="Manifest.AttachmentPart"/>.</summary>
    [Alias("upload")]
    Task Upload(int part, int index, Chunk chunk);

    /// <summary>Ends the upload and queues the job. Once this returns, the job is not lost.</summary>
    [Alias("accept")]
    Task Accept(Manifest manifest);

    /// <summary>Removes the job unless it has been accepted.</summary>
    [Alias("withdraw"), ResponseTimeout("00:00:10")]
    Task Withdraw();

    /// <summary>Returns null if there is no such job.</summary>
    [Alias("describe"), ResponseTimeout("00:00:10")]
    Task<JobSnapshot?> Describe();

    /// <summary>
    /// Waits a little while for the job to end or for progress after the first <paramref name="seen"/> records of an attempt.
    /// </summary>
    /// <param name="attempt">The attempt that the caller last heard of. Another one is told from its start.</param>
    /// <param name="seen">The records that the caller has, or null if it wants none.</param>
    [Alias("watch"), ResponseTimeout("00:00:10")]
    Task<JobNews> Watch(int attempt, int? seen);

    /// <summary>Lists what can be downloaded from a job that has ended.</summary>
    [Alias("contents"), ResponseTimeout("00:00:10")]
    Task<JobContents> Contents();

    /// <summary>Reads a chunk of a block's share of the result, or of <see cref="Manifest.AttachmentPart"/>.</summary>
    [Alias("download")]
    Task<Chunk> Download(int part, int index);

    [Alias("cancel"), ResponseTimeout("00:00:10")]
    Task Cancel();

    /// <summary>Returns whether there was such a job.</summary>
    [Alias("delete")]
    Task<bool> Delete();
}
