using System.Text.RegularExpressions;

namespace DistributedGfl.Cli;

/// <summary>The options that ask for a report or a plot.</summary>
internal sealed partial class PictureFlags(Command command)
{
    private readonly Option<string> _report =
        command.Text("--report", "FILE.html", "A page with data and fit side by side, which works offline");
    private readonly Option<string> _plot = command.Text("--plot", "FILE", "The report's main picture, as .png or .svg");

    /// <summary>Checks the files before the work begins. Returns null if no picture is asked for.</summary>
    public Pictures? Claim(ParseResult parsed, Outputs outputs)
    {
        var pictures = new Pictures(outputs.Claim(parsed, _report), outputs.Claim(parsed, _plot));
        if (pictures.Plot is { Extension: not (".png" or ".svg") } plot)
            throw Flag.Bad(_plot, plot.Name, "a name that ends in .png or .svg");
        if (pictures.Page is { Extension: ".png" or ".svg" or ".jpg" or ".pdf" or ".csv" } page)
            throw Flag.Bad(_report, page.Name, "a name for a web page, such as report.html. --plot writes .png or .svg");
        return pictures is (null, null) ? null : pictures;
    }

    /// <summary>
    /// The command as a shell would take it, without the password of a cluster's address, since reports are passed on.
    /// </summary>
    public static string CommandLine(ParseResult parsed) =>
        string.Join(' ', parsed.Tokens.Select(token => Secret().Replace(token.Value, "$1***"))
        .Select(word => Plain().IsMatch(word) ? word : $"'{word.Replace("'", "'\\''")}'").Prepend("gfl"));

    [GeneratedRegex(@"(://|password=)((?<=://).*(?=@)|(?<==)[^,&]*)", RegexOptions.IgnoreCase)]
    private static partial Regex Secret();

    [GeneratedRegex(@"^[\w./:,=@+-]+$")]
    private static partial Regex Plain();
}

/// <summary>The files of --report and --plot.</summary>
internal sealed record Pictures(OutputFile? Page, OutputFile? Plot)
{
    public void Write(Report report)
    {
        Page?.Write(report.WritePage);
        Plot?.Write(stream => report.WritePlot(stream, asSvg: Plot.Extension == ".svg"));
    }
}
