namespace DistributedGfl.Cli;

/// <summary>A table that is a matrix: complete columns of numbers, and perhaps a column that names the rows.</summary>
internal sealed class NumberTable
{
    private NumberTable(Table table, string? only)
    {
        List<int> free = [.. Enumerable.Range(0, table.Columns.Length).Where(column => !table.IsBlank(column))];
        int chosen = only is null ? -1 : table.Require(only);
        int id = free.Count > 1 ? IdColumn.Find(table, null, free.FindAll(column => column != chosen)) : -1;
        Columns = chosen >= 0 ? [chosen] : [.. free.Where(column => column != id && !table.IsRowNames(column))];
        if (Columns.Length == 0)
            throw InputException.In(table.Name, "the table has no column of numbers. Check that it is the right file.");
        Data = TableData.Read(table, id, Columns, keepEmpty: true);
        if (Data.VertexOfRow?.Index().First(row => row.Item != row.Index) is var (repeat, first))
            throw Data.Fault(repeat, $"the id {Phrase.Quote(Data.Ids![first])} is repeated. Give each row an id of its own.");
        Numbers = Array.ConvertAll(Columns, column => Data[column]);
        foreach (var (place, numbers) in Numbers.Index())
        {
            if (Array.FindIndex(numbers, double.IsNaN) is >= 0 and var row)
                throw Data.Fault(row, $"the value in column {Phrase.Quote(table.Columns[Columns[place]])} is missing. "
                    + "Fill it in, or remove the row.");
        }
    }

    public TableData Data { get; }

    public int[] Columns { get; }

    /// <summary>The numbers, column by column.</summary>
    public double[][] Numbers { get; }

    public string File => Data.Table.Name;

    public string[] Names => Array.ConvertAll(Columns, column => Data.Table.Columns[column]);

    /// <param name="path">The file.</param>
    /// <param name="options">What settles an ambiguous file.</param>
    /// <param name="only">The one column to read, if not all.</param>
    public static NumberTable Read(string path, ReadOptions options, string? only = null) =>
        new(Table.Open(path, options, only is null ? [] : [only]), only);

    /// <summary>The names of the columns as ids.</summary>
    public IdIndex NamesAsIds()
    {
        var ids = new IdIndex(Columns.Length);
        foreach (var (place, name) in Names.Index())
        {
            if (ids.Add(name) is var first && first != place)
                throw InputException.In(File,
                    $"columns {Columns[first] + 1} and {Columns[place] + 1} are both called {Phrase.Quote(name)}. Rename one.");
        }

        return ids;
    }
}
