namespace DistributedGfl.Formats;

/// <summary>
/// The decimal mark that each column of a table first proves. All columns are searched together, and each search goes twice as
/// deep as the last, so a table of many columns is not read once for each.
/// </summary>
internal sealed class MarkProofs(Table table)
{
    private readonly char?[] _marks = new char?[table.Columns.Length];
    private long _searched;

    /// <summary>The first mark that any column has proved.</summary>
    public char? Any { get; private set; }

    /// <summary>The column's mark, or null if no cell of it proves one.</summary>
    public char? Of(int column)
    {
        if (_marks[column] is not null || _searched == long.MaxValue)
            return _marks[column];
        using var rows = table.Open();
        for (long row = 1; rows.Next(); row++)
        {
            for (int other = 0; row > _searched && other < _marks.Length; other++)
            {
                _marks[other] ??= rows[other] is var cell && cell.ContainsAny('.', ',') ? Numerals.MarkShownBy(cell) : null;
                Any ??= _marks[other];
            }

            if (_marks[column] is not null && row >= 2 * _searched)
            {
                _searched = row;
                return _marks[column];
            }
        }

        _searched = long.MaxValue;
        return _marks[column];
    }
}
