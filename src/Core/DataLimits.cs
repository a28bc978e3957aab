using System.Runtime.CompilerServices;
using DistributedGfl.Losses;

namespace DistributedGfl;

/// <summary>The range of data whose squares and sums double precision can hold.</summary>
internal static class DataLimits
{
    public const double Largest = 1e100;
    public const double LargestWeight = 1e50, SmallestWeight = 1e-50;

    /// <summary>Whether a cell is a number in range. NaN is not, though it may stand for a missing one.</summary>
    public static bool IsValue(double value) => Math.Abs(value) <= Largest;

    /// <summary>Whether a weight is positive and in range. Zero is not, though it may mark a row as missing.</summary>
    public static bool IsVertexWeight(double weight) => weight is >= SmallestWeight and <= LargestWeight;

    /// <exception cref="RowException">A row is out of range, or impossible under the loss.</exception>
    [MethodImpl(Hot.Loop)]
    public static Census Check(Rows rows, Loss loss)
    {
        double[] cells = rows.Cells;
        double largest = 0;
        int missing = 0;
        for (int i = 0; i < cells.Length; i++)
        {
            if (IsValue(cells[i]))
                largest = double.MaxNative(largest, Math.Abs(cells[i]));
            else if (double.IsNaN(cells[i]))
                missing++;
            else
                throw new RowException(i / rows.Columns, $"has the value {cells[i]}. Values must be from -1e100 to 1e100");
        }

        bool anyWeight = rows.Weights is null;
        for (int row = 0; row < rows.Weights?.Length; row++)
        {
            if (rows.Weights[row] != 0 && !IsVertexWeight(rows.Weights[row]))
                throw new RowException(row, $"has the weight {rows.Weights[row]}. A weight must be 0, or from 1e-50 to 1e50");
            anyWeight |= rows.Weights[row] > 0;
        }

        for (int row = 0; loss is not ResidualLoss && row < rows.Count; row++)
        {
            if (loss.FaultIn(rows[row]) is { } fault)
                throw new RowException(row, $"{fault}");
        }

        return new Census(missing, largest, anyWeight && missing < cells.Length);
    }

    /// <summary>How many cells are missing, the size of the largest, and whether there is any data at all.</summary>
    internal readonly record struct Census(int Missing, double LargestCell, bool HasData)
    {
        public void RequireUsable()
        {
            if (!HasData)
                throw new ArgumentException("There is nothing to fit: every value is missing or has the weight 0.");
            if (LargestCell is > 0 and < 1 / Largest)
            {
                throw new ArgumentException(
                    "All values are below 1e-100 in size, where their squares vanish. Give them in a smaller unit.");
            }
        }
    }
}
