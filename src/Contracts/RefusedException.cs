namespace DistributedGfl.Contracts;

/// <summary>A silo's answer to a request that it will not or cannot serve.</summary>
[GenerateSerializer, Alias("gfl.refused")]
internal sealed class RefusedException(ClusterError error, string message) : Exception(message)
{
    [Id(0)]
    public ClusterError Error { get; } = error;

    public static void Require(bool holds, string otherwise)
    {
        if (!holds)
            throw new RefusedException(ClusterError.Invalid, $"The request is not valid: {otherwise}.");
    }

    public static RefusedException NoJob(string id) =>
        new(ClusterError.JobNotFound, $"There is no job '{id}'. It was never submitted, was deleted, or has expired.");
}
