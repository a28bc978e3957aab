namespace DistributedGfl.Formats;

/// <summary>A cursor over rows of cells. A cell is trimmed text, valid until the next cell is asked for.</summary>
internal abstract class Rows : IDisposable
{
    /// <summary>The line on which the current row begins; in a binary format, the number of the row.</summary>
    public long Line { get; protected set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Width { get; protected set; }

    public abstract ReadOnlySpan<char> this[int column] { get; }

    public abstract bool Next();

    public virtual void Dispose()
    {
    }

    /// <summary>The width without the empty cells at the end.</summary>
    public int FilledWidth()
    {
        int width = Width;
        while (width > 0 && this[width - 1].IsEmpty)
            width--;
        return width;
    }

    public string[] ToArray()
    {
        string[] cells = new string[Width];
        for (int column = 0; column < cells.Length; column++)
            cells[column] = this[column].ToString();
        return cells;
    }
}
