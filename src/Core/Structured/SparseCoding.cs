namespace DistributedGfl.Structured;

/// <summary>
/// Signals as combinations of the atoms of a dictionary: minimise 1/2 ||Y - X D||^2 + lambda sum_t ||x_t - x_(t-1)||_1
/// + sparsity ||X||_1. It is solved in this process.
/// </summary>
public sealed class SparseCoding
{
    /// <summary>The eigenvectors of a matrix of atoms by atoms are found at the start.</summary>
    internal const int MostAtoms = 4096;

    private readonly double[] _dictionary, _signals;
    private readonly int _channels;

    /// <summary>Checks and copies the data.</summary>
    /// <param name="dictionary">D, atom by atom.</param>
    /// <param name="signals">Y, time by time.</param>
    /// <param name="channels">The number of values in an atom, and in a signal.</param>
    /// <param name="graph">Which signals are neighbours, and with what weight; by default each follows the one before.</param>
    /// <exception cref="ArgumentException">The sizes do not agree, or a number is out of range.</exception>
    public SparseCoding(ReadOnlySpan<double> dictionary, ReadOnlySpan<double> signals, int channels, Graph? graph = null)
    {
        if (channels < 1 || dictionary.IsEmpty || signals.IsEmpty || dictionary.Length % channels != 0 || signals.Length % channels != 0)
            throw new ArgumentException(
                $"A dictionary of {dictionary.Length} numbers and signals of {signals.Length} are not whole rows of {channels} channels.");
        Graph = graph ?? Graph.Chain(signals.Length / channels);
        if (Graph.VertexCount != signals.Length / channels)
            throw new ArgumentException(
                $"There are {signals.Length / channels} signals, but the graph has {Graph.VertexCount} vertices.", nameof(graph));
        int atoms = dictionary.Length / channels;
        if (atoms > MostAtoms || (long)atoms * Math.Max(Graph.VertexCount, Graph.EdgeCount) > Array.MaxLength)
            throw new ArgumentException(
                $"{atoms} atoms are beyond the limit of {MostAtoms}, or of {Array.MaxLength} for atoms times signals or edges.",
                nameof(dictionary));
        Require.Numbers(dictionary, "the dictionary");
        Require.Numbers(signals, "the signals");
        (_dictionary, _signals, _channels) = (dictionary.ToArray(), signals.ToArray(), channels);
    }

    /// <summary>The factor on the l1 norm of X.</summary>
    public double Sparsity { get; init => field = Require.Strength(value, nameof(Sparsity)); }

    internal Graph Graph { get; }

    /// <summary>Finds X, time by time with a value for each atom, and a bound that proves how good it is.</summary>
    /// <param name="lambda">The strength of the penalty on changes.</param>
    /// <param name="options">When to stop, and the most threads.</param>
    /// <param name="progress">Hears of each check of the gap.</param>
    /// <param name="cancellationToken">Ends the solve with the best fit so far.</param>
    /// <exception cref="ArgumentException">Lambda or the options are not valid.</exception>
    public Solution Solve(
        double lambda,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Require.Strength(lambda, nameof(lambda));
        int atoms = _dictionary.Length / _channels, times = Graph.VertexCount;
        using var loop = new GapLoop(options, (long)times * atoms, progress, cancellationToken);
        var differences = new GraphDifferences(Graph, atoms, loop.Team);
        var problem = new Composite(
            new RowProducts(times, _dictionary, atoms, _channels),
            _signals,
            differences,
            RowGroups.Planes(differences.RowCount),
            lambda,
            Sparsity,
            loop);
        var (outcome, fit) = loop.Run(problem.Length, lambda, new SplitBregman(problem, _dictionary));
        return GapLoop.Solution(outcome, fit, times, Graph);
    }
}
