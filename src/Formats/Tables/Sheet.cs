namespace DistributedGfl.Formats;

/// <summary>The cells of a file of any format, before titles, header and data are told apart.</summary>
internal sealed record Sheet(string Name, Func<Rows> Open, ReadOptions Options)
{
    /// <summary>The names of the columns, in a format that keeps them apart from the rows.</summary>
    public string[]? Columns { get; init; }

    /// <summary>Which columns are text whatever they hold, in a format that says so.</summary>
    public bool[]? TextColumns { get; init; }

    /// <summary>The file, if the cells are delimited text.</summary>
    public TextFile? Text { get; init; }

    public Dialect? Dialect { get; init; }

    public static Sheet Of(TextFile file, bool mayBeOneColumn = true)
    {
        var dialect = Dialect.Of(file, mayBeOneColumn);
        return new Sheet(file.Name, () => dialect.Open(file), file.Options) { Text = file, Dialect = dialect };
    }
}
