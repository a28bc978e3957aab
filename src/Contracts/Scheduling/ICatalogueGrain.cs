namespace DistributedGfl.Contracts;

/// <summary>The cluster as its clients see it. There is one such grain, with the key 0.</summary>
[Alias("gfl.cluster")]
internal interface IClusterGrain : IGrainWithIntegerKey
{
    /// <summary>The ids of all jobs, the oldest first. Some may have just been deleted.</summary>
    [Alias("list"), ResponseTimeout("00:00:10")]
    Task<string[]> List();

    /// <summary>The number of blocks that suits a problem of this size on the present silos.</summary>
    /// <param name="size">Its vertices and edges, times the values on a vertex.</param>
    /// <param name="bytes">Its <see cref="Footprint"/> as one block.</param>
    [Alias("advise"), ResponseTimeout("00:00:10")]
    Task<int> Advise(long size, long bytes);
}

/// <summary>The list of jobs and their queue, as silos see them. It is the same grain as <see cref="IClusterGrain"/>.</summary>
[Alias("gfl.catalogue")]
internal interface ICatalogueGrain : IGrainWithIntegerKey
{
    /// <summary>Records a job as one to be woken until it says that it has ended or is gone.</summary>
    [Alias("enter"), ResponseTimeout("00:00:10")]
    Task Enter(string job, Guid folder, DateTimeOffset submitted);

    /// <summary>Keeps a job's place in the queue, waits a little while, and returns whether it is first.</summary>
    [Alias("await-turn"), ResponseTimeout("00:00:05")]
    Task<bool> AwaitTurn(string job, DateTimeOffset submitted);

    [Alias("leave-queue"), ResponseTimeout("00:00:05")]
    Task LeaveQueue(string job);

    /// <summary>Wakes every unfinished job. All silos call this every second, so a job outlives the silo of its coordinator.</summary>
    [Alias("patrol"), ResponseTimeout("00:00:05")]
    Task Patrol();
}
