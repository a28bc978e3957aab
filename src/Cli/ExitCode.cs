namespace DistributedGfl.Cli;

internal enum ExitCode
{
    Success = 0,

    /// <summary>A fault in gfl itself.</summary>
    Defect = 1,
    BadInput = 2,

    /// <summary>The best fit so far was written, without a proof that it is optimal.</summary>
    StoppedShort = 3,
    ClusterFailed = 4,
    Interrupted = 130,
}
