using System.Diagnostics;

namespace DistributedGfl.Cli;

/// <summary>The files that a command will write, none of them an input or another output, and the writing of its results.</summary>
/// <param name="inputs">What the command reads: files, rules such as chain, and null for an option that is absent.</param>
/// <param name="terminal">Where results and notes go.</param>
internal sealed class Outputs(string?[] inputs, Terminal terminal)
{
    private readonly List<string> _taken = Files(inputs);

    /// <summary>The file of --out, or null for standard output.</summary>
    public OutputFile? Fit { get; set; }

    public bool Json { get; init; }

    public bool ExactIds { get; init; }

    /// <summary>The most threads to write with.</summary>
    public int Threads { get; set; } = Environment.ProcessorCount;

    /// <summary>Checks a further output. Returns null if its option is absent.</summary>
    public OutputFile? Claim(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) is not { } path)
            return null;
        if (path == "-")
            throw new InputException($"{option.Name} cannot go to standard output. Name a file.");
        var file = OutputFile.Claim(option.Name, path, _taken);
        _taken.Add(path);
        return file;
    }

    /// <summary>Checks --out, which may be "-".</summary>
    public Outputs ClaimMain(ParseResult parsed, Option<string> option)
    {
        if (parsed.GetValue(option) != "-")
            Fit = Claim(parsed, option);
        else if (Json)
            throw new InputException("--json and --out - both want standard output. Give --out a file.");
        return this;
    }

    /// <summary>Writes the main result to --out, or else to standard output unless the summary goes there.</summary>
    public void WriteMain(Action<Stream> content)
    {
        if (Fit is not null)
            Fit.Write(content);
        else if (!Json)
            content(terminal.Output);
    }

    /// <summary>Refuses a format that this fit cannot be written in. It can be asked before the solve.</summary>
    public void CheckFormat(Dataset? data)
    {
        if (Fit?.Extension is ".geojson" or ".json" && !FitGeoJson.CanWrite(data))
            throw new InputException($"--out {Fit.Name}: GeoJSON needs a map or --coords. Give one, or write a .csv or .parquet file.");
        if (Fit is not null && IsUnwritable(Fit))
            throw new InputException(
                $"--out {Fit.Name}: a fit is written as .csv, .tsv, .parquet or .geojson. Pictures come from --report and --plot.");
    }

    /// <summary>Writes the fit, in the format that the name of --out asks for, and then the summary.</summary>
    /// <param name="labels">The ids and the names of the columns.</param>
    /// <param name="summary">The solution, and the times so far.</param>
    /// <param name="data">The input, if it is at hand. Only GeoJSON needs it.</param>
    public ExitCode Write(FitLabels labels, Summary summary, Dataset? data = null)
    {
        long start = Stopwatch.GetTimestamp();
        WriteFit(labels, summary.Solution, data);
        return Conclude(summary with { Write = summary.Write + Stopwatch.GetElapsedTime(start) });
    }

    /// <summary>Writes the fit alone.</summary>
    public void WriteFit(FitLabels labels, Solution solution, Dataset? data = null)
    {
        CheckFormat(data);
        WriteMain(Fit?.Extension switch
        {
            ".parquet" or ".pq" => stream => FitParquet.Write(stream, labels, solution),
            ".geojson" or ".json" => stream => FitGeoJson.Write(stream, data!, labels, solution),
            _ => stream => NoteGuarded(FitCsv.Write(stream, labels, solution, ExactIds, SeparatorOf(Fit), Threads)),
        });
    }

    /// <summary>Passes on a file that is to hold a table as text, unless its name promises another format.</summary>
    public static OutputFile? Delimited(OutputFile? file) =>
        file is not null && (file.Extension is ".parquet" or ".pq" or ".geojson" or ".json" || IsUnwritable(file))
            ? throw new InputException($"{file.Name}: this table is written as text. Give a name that ends in .csv or .tsv.")
            : file;

    /// <summary>Writes a further table, if its file was asked for.</summary>
    public void WriteTable(OutputFile? file, Action<CsvWriter> rows) => file?.Write(stream =>
    {
        using var csv = new CsvWriter(stream, ExactIds, SeparatorOf(file));
        rows(csv);
        NoteGuarded(csv.Guarded);
    });

    public static char SeparatorOf(OutputFile? file) => file?.Extension == ".tsv" ? '\t' : ',';

    public void NoteGuarded(int cells)
    {
        if (cells > 0)
            terminal.Note($"put an apostrophe before {Phrase.Count(cells, "cell")} that a spreadsheet would run as a formula. "
                + "--exact-ids leaves them as given.");
    }

    /// <summary>Prints the summary, and returns the exit code that goes with it.</summary>
    public ExitCode Conclude(Summary summary)
    {
        if (Json)
            terminal.Print(summary.ToJson());
        if (!Json || summary.Solution.Status != SolveStatus.Optimal)
            terminal.Error.WriteLine(summary.ToString());
        return summary.ExitCode(terminal);
    }

    private static bool IsUnwritable(OutputFile file) => ForeignFormats.RemedyFor(file.Extension) is not null
        || file.Extension is ".xlsx" or ".xls" or ".dbf" or ".shp" or ".zip" or ".topojson" or ".html" or ".svg" or ".pdf"
            or ".gal" or ".gwt" or ".mtx" or ".graphml";

    private static List<string> Files(string?[] inputs)
    {
        InputFile.RequireOnePipe(inputs);
        return [.. inputs.OfType<string>().Where(path => !GraphSource.IsRule(path)).SelectMany(InputFile.WithCompanions)];
    }
}
