namespace DistributedGfl.Contracts;

/// <summary>Where another job finds the blocks or the fits of a job.</summary>
/// <param name="Folder">The job's own folder.</param>
/// <param name="Blocks">The folder of the blocks that it solves.</param>
/// <param name="Result">Its result, if it has one.</param>
[GenerateSerializer, Immutable, Alias("gfl.loan")]
internal sealed record Loan([property: Id(0)] Guid Folder, [property: Id(1)] Guid Blocks, [property: Id(2)] StoredResult? Result);
