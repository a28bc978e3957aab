namespace DistributedGfl.Losses;

/// <summary>A row of observations cannot be used. Rows count from 0, in the order given.</summary>
internal sealed class RowException(int row, FormattableString fault) : ArgumentException($"Row {row} {FormattableString.Invariant(fault)}.")
{
    public int Row { get; } = row;

    /// <summary>What is wrong with the row, as the rest of a sentence.</summary>
    public string Fault { get; } = FormattableString.Invariant(fault);
}
