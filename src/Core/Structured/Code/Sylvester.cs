using MathNet.Numerics.LinearAlgebra;

namespace DistributedGfl.Structured;

/// <summary>
/// Solves X (D D' + mu1 I) + mu2 L X = C, where L is the graph's Laplacian. In the eigenvectors of D D', found once, each column is
/// a sparse system of its own. On a chain those are tridiagonal, so no matrix of T by T arises.
/// </summary>
internal sealed class Sylvester
{
    private readonly GapLoop _loop;
    private readonly SparseMatrix _incidence;
    private readonly IFactor _factor;
    private readonly double[] _eigenvalues, _shifts;
    private Action<double[]>? _iterate;

    public Sylvester(double[] dictionary, int atoms, Graph graph, GapLoop loop)
    {
        var matrix = Matrix<double>.Build.DenseOfRowMajor(atoms, dictionary.Length / atoms, dictionary);
        double size = Math.Max(matrix.FrobeniusNorm(), 1 / DataLimits.Largest);
        var eigen = (matrix / size).TransposeAndMultiply(matrix / size).Evd(Symmetricity.Symmetric);
        _eigenvalues = [.. eigen.EigenValues.Select(value => Math.Max(0, value.Real) * size * size)];
        Basis = new RowProducts(graph.VertexCount, eigen.EigenVectors.ToRowMajorArray(), atoms, atoms);
        (_loop, _shifts, _incidence) = (loop, new double[atoms], SparseMatrix.Differences(graph, weighted: false));
        _factor = SparseCholesky.TryCreate(_incidence, _shifts, loop.Hurry) ?? (IFactor)new Jacobi(_shifts);
    }

    /// <summary>Takes rows to the eigenvectors' coordinates.</summary>
    public RowProducts Basis { get; }

    public void Factor(double mu1, double mu2)
    {
        for (int k = 0; k < _shifts.Length; k++)
            _shifts[k] = _eigenvalues[k] + mu1;
        var scaled = _incidence.Times(Math.Sqrt(mu2));
        _factor.Factor(scaled, new double[scaled.ColumnCount]);
        _iterate = _factor is Jacobi ? Iteration(scaled.Transposed().Times(scaled)) : null;
    }

    /// <summary>Replaces C by X, both in the eigenvectors' coordinates.</summary>
    public void Solve(double[] vector) => (_iterate ?? _factor.Solve)(vector);

    /// <summary>For a graph whose factor is too large: conjugate gradients, from the solution before.</summary>
    private Action<double[]> Iteration(SparseMatrix laplacian)
    {
        int width = _shifts.Length, length = Basis.RowCount;
        var gradients = new ConjugateGradients(length, _loop);
        double[] solution = new double[length], change = new double[length];
        return vector =>
        {
            Multiply(solution, change);
            _loop.Team.Add(vector, -1, change);
            gradients.Solve(Multiply, _factor.Solve, vector, change, gradients.Below(0.02, vector), 200);
            _loop.Team.Add(solution, 1, change);
            solution.CopyTo(vector, 0);
        };

        void Multiply(double[] x, double[] result) => _loop.Team.Ranges(laplacian.RowCount, (begin, end) =>
        {
            for (int v = begin; v < end; v++)
            {
                var sum = result.AsSpan(v * width, width);
                Vectors.Multiply(sum, x.AsSpan(v * width), _shifts);
                for (int k = 0; k < laplacian.ColumnsOf(v).Length; k++)
                    Vectors.Add(sum, laplacian.ValuesOf(v)[k], x.AsSpan(laplacian.ColumnsOf(v)[k] * width));
            }
        });
    }
}
