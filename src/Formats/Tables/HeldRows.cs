namespace DistributedGfl.Formats;

/// <summary>Rows that are already in memory. A null cell is empty.</summary>
internal sealed class HeldRows(IReadOnlyList<string?[]> rows) : Rows
{
    public override ReadOnlySpan<char> this[int column] => rows[(int)Line - 1][column].AsSpan().Trim();

    /// <summary>The attributes of a map's features or a graph's nodes, a row for each.</summary>
    public static Table ToTable(string name, string[] columns, IReadOnlyList<string?[]> rows, ReadOptions options) =>
        new(new Sheet(name, () => new HeldRows(rows), options) { Columns = columns }, true, _ => false);

    public override bool Next()
    {
        if (Line == rows.Count)
            return false;
        Width = rows[(int)Line++].Length;
        return true;
    }
}
