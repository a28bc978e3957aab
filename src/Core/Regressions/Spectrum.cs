using System.Numerics;
using MathNet.Numerics.Providers.LinearAlgebra;

namespace DistributedGfl.Regressions;

/// <summary>Eigendecompositions of positive semidefinite matrices. Math.NET is named only here, so other solves do not load it.</summary>
internal sealed class Spectrum(int order)
{
    private readonly double[] _vectors = new double[order * order], _diagonal = new double[order * order];
    private readonly Complex[] _values = new Complex[order];

    /// <summary>Writes the eigenvectors as the columns of <paramref name="basis"/>, which may be the matrix itself.</summary>
    public void Decompose(double[] matrix, Span<double> basis, Span<double> values)
    {
        ManagedLinearAlgebraProvider.Instance.EigenDecomp(isSymmetric: true, order, matrix, _vectors, _values, _diagonal);
        for (int j = 0; j < order; j++)
        {
            values[j] = Math.Max(0, _values[j].Real);
            for (int k = 0; k < order; k++)
                basis[(k * order) + j] = _vectors[(j * order) + k];
        }
    }
}
