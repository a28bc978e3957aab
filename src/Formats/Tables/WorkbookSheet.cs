using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace DistributedGfl.Formats;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class WorkbookSheet
{
    private const int Suited = 3;

    public static Sheet Open(InputFile file, ReadOptions options)
    {
        var rows = SheetFormats.Guard(file.Name, "an Excel workbook", () => Read(file, options));
        return new Sheet(file.Name, () => new HeldRows(rows), options);
    }

    private static List<string?[]> Read(InputFile file, ReadOptions options)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        if (file.IsZip)
        {
            using var archive = new ZipArchive(file.OpenSeekable());
            if (!archive.Entries.Any(entry => entry.FullName.StartsWith("xl", StringComparison.OrdinalIgnoreCase)))
            {
                throw InputException.In(file.Name,
                    $"the archive holds {Phrase.List(archive.Entries.Select(entry => entry.FullName), 5)}. Unpack it, and name one file.");
            }

            Limits.RequireMemory(file.Name, "the unpacked sheets", archive.Entries.Sum(entry => (double)entry.Length));
        }

        using var stream = file.OpenSeekable();
        using var reader = ExcelReaderFactory.CreateReader(stream);
        var names = new List<string>();
        List<string?[]>? chosen = null;
        string? name = null;
        int best = -1;
        do
        {
            names.Add(reader.Name);
            bool wanted = options.Sheet is { } asked
                ? asked.Equals(reader.Name, StringComparison.OrdinalIgnoreCase)
                : reader.VisibleState is null or "visible";
            if (wanted && best < Suited && ReadRows(reader, file.Name, options) is var rows && Rank(rows, options) > best)
                (chosen, name, best) = (rows, reader.Name, Rank(rows, options));
        }
        while (reader.NextResult());

        if (chosen is null)
            throw InputException.In(file.Name,
                $"there is no sheet {Phrase.Quote(options.Sheet)}. Give --sheet one of {Phrase.List(names)}.");
        if (options.Sheet is null && names.Count > 1)
            options.Note($"{file.Name}: read the sheet {Phrase.Quote(name)} of {Phrase.List(names)}. --sheet chooses another.");
        return chosen;
    }

    /// <summary>An empty sheet gives way to a cover of notes, that to a table, and edges and values to each other as wanted.</summary>
    private static int Rank(List<string?[]> rows, ReadOptions options)
    {
        if (rows.Count(row => row.Count(cell => cell is not null) > 1 || Array.Exists(row, cell => Numerals.IsNumber(cell))) < 2)
            return Math.Min(rows.Count, 1);
        bool edges = rows.Take(10).Any(row => EdgeColumns.AreNamedIn(Array.ConvertAll(row, cell => cell ?? "")));
        return edges == options.WantsEdges ? Suited : Suited - 1;
    }

    private static List<string?[]> ReadRows(IExcelDataReader reader, string file, ReadOptions options)
    {
        var rows = new List<string?[]>();
        int margin = int.MaxValue, width = 0;
        string?[] cells = new string?[reader.FieldCount];
        while (reader.Read())
        {
            options.Cancellation.ThrowIfCancellationRequested();
            for (int column = 0; column < cells.Length; column++)
                cells[column] = Text(reader, column);
            int first = Array.FindIndex(cells, cell => !string.IsNullOrWhiteSpace(cell));
            rows.Add(cells[..(Array.FindLastIndex(cells, cell => !string.IsNullOrWhiteSpace(cell)) + 1)]);
            (margin, width) = (first < 0 ? margin : Math.Min(margin, first), Math.Max(width, rows[^1].Length));
        }

        if (width == 0)
            return [];

        // All rows get one width, without the empty columns to the left of the table.
        Limits.RequireMemory(file, $"{rows.Count:N0} rows of {width:N0} cells", 8.0 * rows.Count * width);
        return rows.ConvertAll<string?[]>(row => [.. row.Skip(margin), .. new string?[width - Math.Max(margin, row.Length)]]);
    }

    private static string? Text(IExcelDataReader reader, int column) => reader.GetValue(column) switch
    {
        null => null,

        // A code such as 01001 is often the number 1001 in the format 00000.
        double number when double.IsInteger(number) && number >= 0
            && reader.GetNumberFormatString(column) is ['0', '0', ..] format
            && !format.AsSpan().ContainsAnyExcept('0') => number.ToString(format, CultureInfo.InvariantCulture),
        var value => CellText.Of(value),
    };
}
