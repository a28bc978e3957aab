namespace DistributedGfl.Structured;

/// <summary>
/// Total-variation restoration of an image: minimise 1/2 ||y - blur(x)||^2 over the observed pixels, plus lambda times the weighted
/// differences between neighbours, plus sparsity ||x||_1. The channels of a pixel are fused together. It is solved in this process.
/// </summary>
public sealed class ImageRestoration
{
    private readonly double[] _pixels;
    private readonly double[]? _strength;
    private readonly Raster _raster;

    /// <summary>Checks and copies the data.</summary>
    /// <param name="rows">The height.</param>
    /// <param name="columns">The width.</param>
    /// <param name="pixels">Row by row, with the same number of channels for each pixel. NaN marks what is to be filled in.</param>
    /// <param name="strength">A number for each pixel, whose mean at its two ends is an edge's weight; or nothing for weights of 1.</param>
    /// <exception cref="ArgumentException">
    /// The sizes do not agree, a number is out of range, or a channel has no observed pixel.
    /// </exception>
    public ImageRestoration(int rows, int columns, ReadOnlySpan<double> pixels, ReadOnlySpan<double> strength = default)
    {
        if (rows < 1 || columns < 1 || pixels.IsEmpty || pixels.Length % ((long)rows * columns) != 0 || pixels.Length > Array.MaxLength / 2)
            throw new ArgumentException(
                $"{pixels.Length} values are not an image of {rows} by {columns} pixels, or are more than {Array.MaxLength / 2}.",
                nameof(pixels));
        _raster = new Raster(rows, columns, pixels.Length / (rows * columns));
        (_pixels, _strength) = (pixels.ToArray(), strength.IsEmpty ? null : strength.ToArray());
        Require.Numbers(Observed(_pixels), "the image");
        if (_strength is not null
            && (_strength.Length != _raster.Pixels || !Array.TrueForAll(_strength, own => own is >= 0 and <= DataLimits.LargestWeight)))
            throw new ArgumentException(
                $"The strength must have a number from 0 to 1e50 for each of the {_raster.Pixels} pixels.", nameof(strength));
        if (Enumerable.Range(0, _raster.Channels)
            .Any(k => Enumerable.Range(0, _raster.Pixels).All(at => double.IsNaN(_pixels[(at * _raster.Channels) + k]))))
            throw new ArgumentException("Every pixel is missing, so there is nothing to fill them in from.", nameof(pixels));
    }

    /// <summary>Whether a pixel's right and down differences share one Euclidean norm, which favours no direction.</summary>
    public bool Isotropic { get; init; }

    /// <summary>The blur to undo, if any.</summary>
    public Blur? Blur { get; init; }

    /// <summary>The factor on the l1 norm of the pixels.</summary>
    public double Sparsity { get; init => field = Require.Strength(value, nameof(Sparsity)); }

    /// <summary>Finds the image, laid out as it was given, and a bound that proves how good it is.</summary>
    /// <param name="lambda">The strength of the penalty.</param>
    /// <param name="options">
    /// When to stop, and the most threads. With no blur and not isotropic, any options of <see cref="Solver"/>.
    /// </param>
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
        if (!Isotropic && Blur is null)
            return Solver.Solve(OnGrid(lambda), options, progress, cancellationToken);
        using var loop = new GapLoop(options, 4L * _raster.Length, progress, cancellationToken);
        double[] planes = Raster.Transpose(_pixels, _raster.Pixels);
        var groups = Isotropic
            ? RowGroups.Planes(_raster.Pixels, 2 * _raster.Channels)
            : RowGroups.Planes(2 * _raster.Pixels, _raster.Channels);
        var problem = new Composite(
            new Convolution(_raster, Blur?.Taps ?? [1], planes),
            Observed(planes),
            new Gradient(_raster, _strength),
            groups,
            lambda,
            Sparsity,
            loop);
        var (outcome, fit) = loop.Run(planes.Length, lambda, new PrimalDual(problem, _raster, FillIn(planes)));
        return GapLoop.Solution(
            outcome, Raster.Transpose(fit, _raster.Channels), _raster.Pixels, Graph.Grid(_raster.Rows, _raster.Columns));
    }

    /// <summary>
    /// Solves every window of a size on its own, and gives each pixel the mean of its fits, as Dijkstra et al. do. The objective
    /// and the bound are the sums over the windows, and prove those fits; their mean minimises nothing.
    /// </summary>
    /// <param name="lambda">The strength of the penalty.</param>
    /// <param name="rows">The height of a window.</param>
    /// <param name="columns">Its width.</param>
    /// <param name="options">The options of each solve. The time limit is for all of them together.</param>
    /// <param name="cancellationToken">Ends the work. Windows that were not reached keep their data.</param>
    /// <exception cref="ArgumentException">
    /// The window does not fit the image, or the problem is isotropic, blurred or has missing pixels.
    /// </exception>
    public Solution SolveInPatches(
        double lambda, int rows, int columns, SolverOptions? options = null, CancellationToken cancellationToken = default)
    {
        Require.Strength(lambda, nameof(lambda));
        if (Isotropic || Blur is not null || Array.Exists(_pixels, double.IsNaN))
            throw new ArgumentException("Patches take neither a blur, nor the isotropic penalty, nor missing pixels.");
        if (rows < 1 || columns < 1 || rows > _raster.Rows || columns > _raster.Columns)
            throw new ArgumentException($"A patch of {rows} by {columns} does not fit an image of {_raster.Rows} by {_raster.Columns}.");
        var (outcome, fit) = new Patches(_raster, _pixels, _strength, rows, columns)
            .Solve(lambda, Sparsity, options ?? new SolverOptions(), cancellationToken);
        return GapLoop.Solution(outcome, fit, _raster.Pixels, Graph.Grid(_raster.Rows, _raster.Columns));
    }

    private Problem OnGrid(double lambda)
    {
        var grid = Graph.Grid(_raster.Rows, _raster.Columns);
        if (_strength is not null)
        {
            var edges = grid.List;
            double[] weights = [.. edges.Sources.Zip(edges.Targets, (s, t) => Gradient.Weight(_strength, s, t))];
            grid = Graph.Adopt(_raster.Pixels, edges with { Weights = weights }, DuplicateEdges.Refuse);
        }

        return new Problem(grid, new Observations(_raster.Channels, _pixels, null, null), lambda, new Model { Sparsity = Sparsity });
    }

    private static double[] Observed(double[] values) => Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value);

    /// <summary>Starts each missing pixel at the last one observed in its plane.</summary>
    private double[] FillIn(double[] planes)
    {
        for (int at = 0; at < planes.Length; at++)
        {
            if (double.IsNaN(planes[at]))
                planes[at] = at % _raster.Pixels > 0 ? planes[at - 1] : planes.Skip(at).First(double.IsFinite);
        }

        return planes;
    }
}
