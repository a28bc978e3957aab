using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>An iteration that <see cref="GapLoop"/> can run.</summary>
internal interface IScheme
{
    /// <summary>The most steps to take before the next check, which depends on what a check costs.</summary>
    int Stride { get; }

    /// <summary>Takes a step. Returns false if further steps are of no use.</summary>
    bool Step();

    /// <summary>Writes the present fit, and returns its objective and its gap.</summary>
    Certificate Certify(double[] fit);
}
