namespace DistributedGfl.Contracts;

/// <summary>A job's state, and the next of its progress records.</summary>
/// <param name="Job">The job.</param>
/// <param name="Attempt">The attempt that the records belong to. They go back to the start of the solve.</param>
/// <param name="Progress">The records, in <see cref="ProgressFormat"/>.</param>
/// <param name="IsLast">The job has ended, and no record follows.</param>
[GenerateSerializer, Immutable, Alias("gfl.news")]
internal sealed record JobNews(
    [property: Id(0)] JobSnapshot Job, [property: Id(1)] int Attempt, [property: Id(2)] byte[] Progress, [property: Id(3)] bool IsLast);
