using System.Security.Cryptography;
using System.Text;
using static DistributedGfl.Formats.SvgCanvas;

namespace DistributedGfl.Formats;

/// <summary>A solve as one HTML page that needs nothing else.</summary>
/// <param name="Data">The input.</param>
/// <param name="Labels">The ids and the names of the fitted columns.</param>
/// <param name="Solution">The fit.</param>
/// <param name="Status">How the solve ended, as the summary spells it.</param>
/// <param name="Command">The command line.</param>
internal sealed record Report(Dataset Data, FitLabels Labels, Solution Solution, string Status, string Command)
{
    private const int MostRegions = 10;

    public IReadOnlyList<SolveProgress> History { get; init; } = [];

    public double Tolerance { get; init; } = new SolverOptions().Tolerance;

    /// <summary>The path on which the solution was chosen, if there was one.</summary>
    public PathView? Path { get; init; }

    /// <summary>What was merged, skipped or guessed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Writes the picture of the first fitted column.</summary>
    public void WritePlot(Stream stream, bool asSvg) =>
        new Figure(Form.For(Data, Figure.FullDetail), Data, Labels, Solution, 0).Save(stream, asSvg);

    public void WritePage(Stream stream)
    {
        string script = Resource("report.js"),
            title = Escape($"Graph-fused lasso: {Phrase.Cut(string.Join(", ", Labels.Columns), 80)}");
        string policy = "default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src "
            + $"'sha256-{Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)))}'";
        string notes = Notes.Count == 0
            ? ""
            : $"<h2>Notes on the input</h2><ul>{string.Concat(Notes.Select(note => $"<li>{Escape(note)}</li>"))}</ul>";
        stream.Write(Encoding.UTF8.GetBytes($"""
            <!DOCTYPE html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{title}</title>
            <style>{Resource("report.css")}</style>
            </head>
            <body>
            <h1>{title}</h1>
            <dl>{Facts()}</dl>
            {Picture()}
            <div class="columns">
            {Selection()}
            <section><h2>Duality gap</h2>{Convergence()}</section>
            <section><h2>Largest regions</h2>{LargestRegions()}</section>
            </div>
            {notes}
            <h2>Command</h2>
            <pre>{Escape(Command)}</pre>
            <div id="tip" role="status" hidden></div>
            <script>{script}</script>
            </body>
            </html>

            """));
    }

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(Report).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd().ReplaceLineEndings("\n");
    }

    private static string Count(long count) => count.ToString("N0", CultureInfo.InvariantCulture);

    private string Facts()
    {
        (string Name, string Value)[] facts =
        [
            ("status", Status), ("lambda", Axis.Label(Solution.Lambda, 6)), ("regions", Count(Solution.RegionCount)),
                ("vertices", Count(Labels.Ids.Count)),
            ("edges", Count(Data.Graph.EdgeCount)), ("objective", Axis.Label(Solution.Objective, 8)),
                ("relative gap", Axis.Label(Solution.Gap, 2)),
        ];
        return string.Concat(facts.Select(fact => $"<div><dt>{fact.Name}</dt><dd>{Escape(fact.Value)}</dd></div>"));
    }

    private string Convergence()
    {
        string proof = Solution.Status == SolveStatus.Optimal
            ? $"No fit has an objective below {Axis.Label(Solution.Bound, 10)}; this one has "
                + $"{Axis.Label(Solution.Objective, 10)}."
            : "<strong>The solve stopped short: this is the best fit so far, and is not proven optimal.</strong>";
        return $"{(History.Count > 0 ? Charts.Convergence(History, Tolerance) : "")}<p>{proof}</p>";
    }

    private string Selection() => Path is null ? "" : $"""
        <section><h2>Choice of lambda</h2>{Charts.Selection(Path)}
        <p>The line marks the chosen lambda, which the figures at the top and the regions belong to.</p></section>
        """;

    private string Picture()
    {
        var picture = Path?.Stops() is { Length: > 1 } stops
            ? ReportPicture.OverLambdas(Data, Labels, Path, stops)
            : ReportPicture.OverColumns(Data, Labels, Solution);
        return picture.ToHtml();
    }

    private string LargestRegions()
    {
        int[] sizes = new int[Solution.RegionCount], regions = Solution.Regions.ToArray();
        foreach (int region in regions)
            sizes[region]++;
        int columns = Math.Min(Solution.Width, 3);
        string names = string.Concat(Labels.Columns.Take(columns).Select(name => $"<th>{Escape(Phrase.Cut(name, 20))}</th>"));
        var table = new StringBuilder($"<table><thead><tr><th>region</th><th>vertices</th>{names}<th>first ids</th></tr></thead><tbody>");
        foreach (int region in Enumerable.Range(0, sizes.Length).OrderByDescending(region => sizes[region]).Take(MostRegions))
        {
            int[] members = [.. Enumerable.Range(0, regions.Length).Where(vertex => regions[vertex] == region).Take(3)];
            var values = Solution.Values.Slice(members[0] * Solution.Width, columns).ToArray().Select(value => double.IsNaN(value)
                ? "missing"
                : Axis.Label(value, 5));
            string[] cells = [$"{region}", Count(sizes[region]), .. values,
                string.Join(", ", members.Select(vertex => Phrase.Cut(Labels.Ids[vertex], 24)))];
            table.Append("<tr>").AppendJoin("", cells.Select(cell => $"<td>{Escape(cell)}</td>")).Append("</tr>");
        }

        return table + "</tbody></table>";
    }
}
