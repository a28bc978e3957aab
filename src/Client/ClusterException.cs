namespace DistributedGfl.Client;

/// <summary>The cluster did not do what was asked. A solve that stops short of the optimum is no such failure: it has a solution.</summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(ClusterError error, string message, Exception? cause = null)
        : base(message, cause) => Error = error;

    /// <summary>The kind of failure.</summary>
    public ClusterError Error { get; }
}
