namespace DistributedGfl.Generating;

/// <summary>A signal that is constant on each patch of a graph, with levels uniform on [0, 1), seen through normal noise.</summary>
internal sealed class SyntheticProblem
{
    public const int MostWidth = 4096;

    private readonly double _noise;
    private readonly SeededNumbers _levels, _errors;

    /// <param name="graph">The graph and its patches.</param>
    /// <param name="width">The number of values on each vertex.</param>
    /// <param name="noise">The standard deviation of the noise.</param>
    /// <param name="seed">Selects the levels and the noise.</param>
    public SyntheticProblem(SyntheticGraph graph, int width = 1, double noise = 0.2, int seed = 1)
    {
        if (width is < 1 or > MostWidth)
            throw new ArgumentException($"The number of values on a vertex must be from 1 to {MostWidth}, not {width}.");
        if (noise is not (>= 0 and <= 1e50))
            throw new ArgumentException($"The noise must be from 0 to 1e50, not {noise}.");
        var random = new SeededNumbers((ulong)seed);
        (Graph, Width, _noise, _levels, _errors) = (graph, width, noise, random.Branch(2), random.Branch(3));
    }

    public SyntheticGraph Graph { get; }

    public int Width { get; }

    /// <summary>Gives the true and the observed values of one vertex, <see cref="Width"/> of each.</summary>
    public void Sample(int vertex, Span<double> truth, Span<double> observed)
    {
        long patch = Graph.PatchOf(vertex);
        for (int k = 0; k < Width; k++)
        {
            truth[k] = _levels.Uniform((patch * Width) + k);
            observed[k] = truth[k] + (_noise * _errors.Normal(((long)vertex * Width) + k));
        }
    }

    /// <summary>All values in memory, vertex by vertex.</summary>
    public (double[] Truth, double[] Observed) ToArrays()
    {
        double[] truth = new double[checked(Graph.VertexCount * Width)], observed = new double[truth.Length];
        for (int v = 0; v < Graph.VertexCount; v++)
            Sample(v, truth.AsSpan(v * Width), observed.AsSpan(v * Width));
        return (truth, observed);
    }

    public Problem ToProblem(double lambda) => Problem.Adopt(Graph.ToGraph(), ToArrays().Observed, lambda);
}
