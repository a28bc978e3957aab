using DistributedGfl.Recovery;

namespace DistributedGfl.Structured;

/// <summary>The h-subproblem: minimise the penalty plus the sum of (x - target)^2 / (2 give).</summary>
internal interface IPenaltyStep
{
    /// <summary>Writes the result, which is the target less give times a subgradient of the penalty at zero.</summary>
    /// <param name="target">The point to stay near.</param>
    /// <param name="give">The inverse of the diagonal matrix D.</param>
    /// <param name="centre">The point that the method is at. An inexact solver must be accurate beside the step from it.</param>
    /// <param name="result">The solution.</param>
    void Solve(double[] target, double[] give, double[] centre, double[] result);

    /// <summary>The certificate of x from theta and the duals of the last solve. Neither is changed.</summary>
    Certificate Certify(double[] x, double[] theta);
}
