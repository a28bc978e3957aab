namespace DistributedGfl.Structured;

/// <summary>A factorisation, or an approximation, of diag(d) + S'S for sparse matrices S of one pattern.</summary>
internal interface IFactor
{
    /// <summary>The best kind that the pattern allows at a bearable cost.</summary>
    static IFactor For(SparseMatrix pattern, CancellationToken hurry) =>
        BandedQr.TryCreate(pattern) ?? SparseCholesky.TryCreate(pattern, [0], hurry) ?? (IFactor)new Jacobi([0]);

    void Factor(SparseMatrix rows, double[] diagonal);

    /// <summary>Replaces a right side by the solution.</summary>
    void Solve(double[] vector);
}
