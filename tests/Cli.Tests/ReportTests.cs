using PuppeteerSharp;

namespace DistributedGfl.Cli.Tests;

public sealed class ReportTests(Chromium chromium) : CommandTest, IClassFixture<Chromium>
{
    private const string Hostile = "</script><img src=x onerror=alert(1)>";

    private const string Map = """
        {"type":"FeatureCollection","features":[
          {"id":"a","geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1],[0,1],[0,0]]]}},
          {"id":"b","geometry":{"type":"Polygon","coordinates":[[[1,0],[2,0],[2,1],[1,1],[1,0]]]}}]}
        """;

    private readonly List<string> _faults = [];

    [Theory]
    [InlineData("map", "", 0.75)]
    [InlineData("points", "knn:1", 0.96)]
    [InlineData("series", "chain", 0.75)]
    public async Task PointingAtEitherPanelShowsTheValues(string form, string graph, double share)
    {
        string values = Write("v.csv", "id,x,y,value\na,0,0,0\nb,1,0,4\n");
        graph = graph == "" ? Write("m.json", Map) : graph;
        var page = await Open("solve", "--graph", graph, "--values", values, "--columns", "value", "--lambda", "1");

        Assert.Equal(form, await page.EvaluateExpressionAsync<string>("figure.dataset.form"));
        Assert.Equal("b\ndata 4\nfit 3\nregion 1", await Point(page, "fit", share, 0.5));
        Assert.Equal("a\ndata 0\nfit 1\nregion 0", await Point(page, "data", 1 - share, 0.5));
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task AnImageZoomsAndChangesColumn()
    {
        var page = await Open("solve", "--graph", "grid:2x2", "--values", Write("v.csv", "p,q\n1,5\n2,6\n3,7\n4,8\n"), "--lambda",
            "0");
        Assert.Equal("2\ndata 3\nfit 3\nregion 2", await Point(page, "fit", 0.1, 0.9));

        var (x, y) = await Pixel(page, "fit", 0.1, 0.9);
        await page.Mouse.ClickAsync(x, y, new() { Count = 2 });
        await page.SelectAsync("#frame", "1");

        Assert.Equal("2\ndata 7\nfit 7\nregion 2", await Point(page, "data", 0.7, 0.3));
        Assert.Contains("Data: q", await Text(page, "#data"));
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task TheSliderShowsTheFitOfEachLambda()
    {
        var page = await Open(
            "path", "--graph", Write("m.json", Map), "--values", Write("v.csv", "id,value\na,0\nb,4\n"),
            "--lambda", "1,3", "--criterion", "aic", "--noise", "0.1", "--folds", "0");
        const string Marker = "document.getElementById('marker').getBBox().x";
        double chosen = await page.EvaluateExpressionAsync<double>(Marker);
        Assert.Equal("b\ndata 4\nfit 3\nregion 1", await Point(page, "fit", 0.75, 0.5));

        await page.FocusAsync("#frame");
        await page.Keyboard.PressAsync("ArrowRight");

        Assert.Equal("b\ndata 4\nfit 2\nregion 0", await Point(page, "fit", 0.7, 0.5));
        Assert.Contains("1 region at \u03bb = 3", await Text(page, "#fit"));
        Assert.True(await page.EvaluateExpressionAsync<double>(Marker) > chosen);
        Assert.Empty(_faults);
    }

    [Fact]
    public async Task TheUsersTextStaysText()
    {
        string values = Write("<b>&.csv", $"id,{Hostile},second,{Hostile}2\n{Hostile},0,0,x\nb,4,0,y\n");
        var page = await Open("solve", "--graph", "chain", "--values", values, "--lambda", "1");
        await page.SelectAsync("#frame", "0");

        Assert.StartsWith(Hostile + "\n", await Point(page, "fit", 0.25, 0.5));
        foreach (string selector in new[] { "h1", "#data", "select", "ul" })
            Assert.Contains(Hostile, await Text(page, selector));
        Assert.Contains("<b>&.csv", await Text(page, "pre"));
        Assert.Equal(0, await page.EvaluateExpressionAsync<int>("document.querySelectorAll('img, b').length"));
        Assert.Empty(_faults);
    }

    [Theory]
    [InlineData("plot.png")]
    [InlineData("plot.svg")]
    public async Task ABrowserFindsTheEndsOfViridisInAPlot(string name)
    {
        Run("solve", "--graph", Write("m.json", Map), "--values", Write("v.csv", "id,value\na,0\nb,4\n"), "--lambda", "2",
            "--plot", At(name));
        string source =
            $"data:image/{(name == "plot.png" ? "png" : "svg+xml")};base64,{Convert.ToBase64String(File.ReadAllBytes(At(name)))}";
        var page = await chromium.Open(Write("empty.html", "<p>"), _faults);

        string[] colours = await page.EvaluateFunctionAsync<string[]>(
            """
            async source => {
              const image = Object.assign(new Image(), { src: source });
              await image.decode();
              const context = new OffscreenCanvas(1208, 400).getContext("2d");
              context.drawImage(image, 0, 0, 1208, 400);
              return [150, 450, 750, 1050].map(x => context.getImageData(x, 180, 1, 1).data.slice(0, 3).join());
            }
            """,
            source);

        Assert.Equal(["68,1,84", "253,231,37"], colours[..2]);
        Assert.Equal(colours[2], colours[3]);
    }

    [Theory]
    [InlineData("redis://user:secret@localhost:1", "'redis://***@localhost:1'")]
    [InlineData("localhost:1,password=secret,ssl=true", "'localhost:1,password=***,ssl=true'")]
    [InlineData("it's", "'it'\\''s'")]
    public void TheCommandIsQuotedAndHoldsNoPassword(string word, string shown) =>
        Assert.Equal("gfl " + shown, PictureFlags.CommandLine(new System.CommandLine.RootCommand().Parse([word])));

    private static Task<string> Text(IPage page, string selector) =>
        page.EvaluateFunctionAsync<string>("selector => document.querySelector(selector).textContent", selector);

    /// <summary>The place on the screen of a share of a panel's width and height.</summary>
    private static async Task<(decimal X, decimal Y)> Pixel(IPage page, string panel, double across, double down)
    {
        decimal[] at = await page.EvaluateFunctionAsync<decimal[]>(
            """
            (name, across, down) => {
              const panel = document.querySelector(`.panel.${name}`), box = panel.viewBox.baseVal;
              const at = new DOMPoint(box.x + across * box.width, box.y + down * box.height).matrixTransform(panel.getScreenCTM());
              return [at.x, at.y];
            }
            """,
            panel, across, down);
        return (at[0], at[1]);
    }

    private static async Task<string> Point(IPage page, string panel, double across, double down)
    {
        var (x, y) = await Pixel(page, panel, across, down);
        await page.Mouse.MoveAsync(x, y);
        return await page.EvaluateExpressionAsync<string>("tip.hidden ? 'hidden' : tip.textContent");
    }

    private async Task<IPage> Open(params string[] args)
    {
        Assert.Equal(0, Run([.. args, "--report", At("report.html")]).Code);
        var page = await chromium.Open(At("report.html"), _faults);
        await page.WaitForSelectorAsync("#figure[data-ready]");
        return page;
    }
}
