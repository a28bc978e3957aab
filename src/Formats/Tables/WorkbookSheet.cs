using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace DistributedGfl.Formats;

/// <summary>Reads one sheet of an Excel workbook.</summary>
internal static class WorkbookSheet
{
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
            Limits.RequireMemory(file.Name, "the unpacked sheets", archive.Entries.Sum(entry => (double)entry.Length));
        }

        using var stream = file.OpenSeekable();
        using var reader = ExcelReaderFactory.CreateReader(stream);
        var names = new List<string>();
        List<string?[]>? chosen = null;
        string? name = null;
        do
        {
            names.Add(reader.Name);
            bool wanted = options.Sheet is { } asked
                ? asked.Equals(reader.Name, StringComparison.OrdinalIgnoreCase)
                : reader.VisibleState is null or "visible";
            if (!wanted || (chosen is not null && IsTable(chosen)))
                continue;

            // A cover sheet of notes gives way to a later one with numbers.
            var rows = ReadRows(reader, file.Name, options);
            if (chosen is null || chosen.Count == 0 || IsTable(rows))
                (chosen, name) = (rows, reader.Name);
        }
        while (reader.NextResult());

        if (chosen is null)
            throw InputException.In(file.Name,
                $"there is no sheet {Phrase.Quote(options.Sheet)}. Give --sheet one of {Phrase.List(names)}.");
        if (options.Sheet is null && names.Count > 1)
            options.Note($"{file.Name}: read the sheet {Phrase.Quote(name)} of {Phrase.List(names)}. --sheet chooses another.");
        return chosen;
    }

    private static bool IsTable(List<string?[]> rows) =>
        rows.Count(row => row.Length > 1 || (row is [var cell] && Numerals.IsNumber(cell))) > 1;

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
