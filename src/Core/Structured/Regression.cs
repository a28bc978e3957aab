namespace DistributedGfl.Structured;

/// <summary>
/// A penalised regression: minimise 1/2 ||y - X b||^2 + lambda penalty(b) + sparsity ||b||_1. It is solved in this process.
/// </summary>
public sealed class Regression
{
    /// <summary>Checks the data, and copies the response.</summary>
    /// <param name="design">X, with a row for each observation. It may have more columns than rows.</param>
    /// <param name="response">y.</param>
    /// <param name="penalty">What lambda multiplies.</param>
    /// <exception cref="ArgumentException">The sizes do not agree, or a number is out of range.</exception>
    public Regression(LinearOperator design, ReadOnlySpan<double> response, Penalty penalty)
    {
        ArgumentNullException.ThrowIfNull(design);
        ArgumentNullException.ThrowIfNull(penalty);
        if (response.Length != design.RowCount)
            throw new ArgumentException(
                $"The design has {design.RowCount} rows, but the response has {response.Length}.", nameof(response));
        if ((penalty.Graph?.VertexCount ?? penalty.Matrix?.ColumnCount) is { } count && count != design.ColumnCount)
            throw new ArgumentException($"The design has {design.ColumnCount} columns, but the penalty is on {count}.", nameof(penalty));
        Require.Numbers(response, "the response");
        (Design, Response, Penalty) = (design, response.ToArray(), penalty);
    }

    /// <summary>The factor on the l1 norm of the coefficients.</summary>
    public double Sparsity { get; init => field = Require.Strength(value, nameof(Sparsity)); }

    /// <summary>Whether a constant is fitted too, with no penalty.</summary>
    public bool Intercept { get; init; }

    /// <summary>The algorithm.</summary>
    public RegressionMethod Method
    {
        get;
        init => field = Enum.IsDefined(value) ? value : throw new ArgumentOutOfRangeException(nameof(Method));
    }

    internal LinearOperator Design { get; }

    internal double[] Response { get; }

    internal Penalty Penalty { get; }

    /// <summary>Finds the coefficients, and a bound that proves how good they are.</summary>
    /// <param name="lambda">The strength of the penalty.</param>
    /// <param name="options">When to stop, and the most threads.</param>
    /// <param name="progress">Hears of each check of the gap.</param>
    /// <param name="cancellationToken">Ends the solve with the best fit so far.</param>
    /// <exception cref="ArgumentException">Lambda or the options are not valid.</exception>
    public RegressionFit Solve(
        double lambda,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        Require.Strength(lambda, nameof(lambda));
        using var loop = new GapLoop(options, Design.Work, progress, cancellationToken);
        return new RegressionRun(this, null, loop).Solve(lambda, null);
    }

    /// <summary>Chooses lambda by the error of prediction on held-out rows, and solves with it on all rows.</summary>
    /// <param name="folds">The number of parts that the rows are dealt into, at random but the same on every run.</param>
    /// <param name="lambdas">The values to try; by default up to 25, falling from one that leaves almost nothing to fit.</param>
    /// <param name="options">When to stop each solve, and the most threads. The time limit is for all of them together.</param>
    /// <param name="progress">Hears of each check of the gap in the last solve.</param>
    /// <param name="cancellationToken">Ends the search with the best lambda and fit so far.</param>
    /// <exception cref="ArgumentException">
    /// There are fewer than 2 folds or more than rows, or a lambda or an option is not valid.
    /// </exception>
    public RegressionFit CrossValidate(
        int folds = 5,
        IEnumerable<double>? lambdas = null,
        SolverOptions? options = null,
        IProgress<SolveProgress>? progress = null,
        CancellationToken cancellationToken = default)
    {
        if (folds < 2 || folds > Design.RowCount)
            throw new ArgumentException(
                $"{Design.RowCount} rows cannot be dealt into {folds} folds. There must be at least 2, and no more than rows.",
                nameof(folds));
        double[]? given = lambdas?.Select(lambda => Require.Strength(lambda, nameof(lambdas))).Distinct().OrderDescending().ToArray();
        if (given is [])
            throw new ArgumentException("There is no lambda to try.", nameof(lambdas));
        using var loop = new GapLoop(options, Design.Work, null, cancellationToken);
        return CrossValidation.Run(this, folds, given, loop, progress);
    }
}
