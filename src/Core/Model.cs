namespace DistributedGfl;

/// <summary>The terms of the objective: sum of losses + lambda * sum of w ||x_s - x_t|| + sparsity * sum of ||x||_1.</summary>
public sealed record Model
{
    /// <summary>How a vertex's fit is compared with its observations.</summary>
    public Loss Loss { get; init; } = Loss.Squared;

    /// <summary>The norm on an edge.</summary>
    public EdgeNorm Norm { get; init; }

    /// <summary>The factor on the l1 norm of the fit, which makes values exactly zero.</summary>
    public double Sparsity { get; init; }

    internal void Validate()
    {
        ArgumentNullException.ThrowIfNull(Loss);
        if (!Enum.IsDefined(Norm))
            throw new ArgumentOutOfRangeException(nameof(Norm));
        if (!(Sparsity is >= 0 and <= DataLimits.Largest))
            throw new ArgumentOutOfRangeException(nameof(Sparsity), Sparsity, "The sparsity must be from 0 to 1e100.");
        if (Sparsity > 0 && !Loss.TakesSparsity)
            throw new ArgumentException($"The {Loss.Name} loss takes no sparsity penalty.");
    }
}
