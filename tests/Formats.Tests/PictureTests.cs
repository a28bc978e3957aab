using System.Drawing;
using System.Xml.Linq;

namespace DistributedGfl.Formats.Tests;

public sealed class PictureTests : FileTest
{
    [Fact]
    public void ARingWithAHoleFillsThePixelsBetween()
    {
        var bitmap = new Bitmap(5, 4, 0);
        bitmap.Fill([[new(-3, 0), new(4, 0), new(4, 3), new(-3, 3)], [new(1, 1), new(3, 1), new(3, 2), new(1, 2)]], default, 1,
            1);
        Assert.Equal("11110" + "10010" + "11110" + "00000", string.Concat(bitmap.Pixels));
    }

    [Fact]
    public void ColoursGetSteadilyLighterAndAnOutlierDoesNotStretchThem()
    {
        double[] values = [.. Enumerable.Range(0, 200).Select(i => i / 200.0), 1e9];
        var palette = Palette.For(values, values);
        double[] lightness = [.. Enumerable.Range(0, 20).Select(i => palette.ColourOf(i / 20.0)).Select(c =>
            (0.2126 * (c >> 16)) + (0.7152 * ((c >> 8) & 255)) + (0.0722 * (c & 255)))];
        Assert.All(lightness.Zip(lightness.Skip(1)), pair => Assert.True(pair.First < pair.Second));
        Assert.True(palette.Clipped.Above);
    }

    [Theory]
    [InlineData(0, 0.3, false, "0 0.05 0.1 0.15 0.2 0.25 0.3")]
    [InlineData(1000000001, 1000000003, false, "1000000001 1000000001.5 1000000002 1000000002.5 1000000003")]
    [InlineData(5e-13, 2, true, "1e-12 1e-9 1e-6 0.001 1")]
    public void TicksAreRound(double low, double high, bool log, string expected) =>
        Assert.Equal(expected, string.Join(' ', new Axis(low, high, 0, 100, log).Ticks().Select(tick => tick.Label)));

    [Theory]
    [InlineData(1)]
    [InlineData(0.5)]
    public void ABorderIsDrawnOnlyBetweenRegionsEvenWhereCornersDoNotMeet(double height)
    {
        string map = MapTests.Collection(MapTests.Box("\"v\":1", 0, 0, 1, 1), MapTests.Box("\"v\":2", 1, 0, 2, 1),
            MapTests.Box("\"v\":3", 2, 0.25 * (1 - height), 3, height));
        var data = Load(Write("m.json", map), null);
        using var svg = new MemoryStream();

        Report(data, WritingTests.Fit([1.5, 1.5, 3], 0, 0, 1)).WritePlot(svg, asSvg: true);

        var border = XDocument.Parse(Encoding.UTF8.GetString(svg.ToArray())).Descendants().Single(element =>
            (string?)element.Attribute("stroke") == "#ffffff");
        Assert.Matches(@"^(M386 [\d.]+l0 -?[\d.]+)+$", (string?)border.Attribute("d"));
    }

    [Fact]
    public void TheLayoutOfALadderKeepsItsRungsInOrder()
    {
        var graph = Graph.Grid(30, 2);
        double[] places = GraphLayout.Of(graph).Coordinates, along = [.. Enumerable.Range(0, 10).Select(i => places[12 * i])];
        Assert.Equal(along[0] < along[^1] ? along.Order() : along.OrderDescending(), along);
    }

    [Theory]
    [InlineData("chain", "series")]
    [InlineData("grid:1000x1000", "image")]
    [InlineData("knn:1", "points")]
    public void AMillionVerticesAreSummarisedIntoASmallPage(string graph, string form)
    {
        const int Count = 1_000_000;
        var random = new Random(1);
        double[] values = [.. Enumerable.Range(0, Count).Select(_ => random.Next(1000) / 1000.0)];
        var data = Load(graph == "knn:1" ? "chain" : graph, Write("v.csv", string.Join('\n', values.Select(Phrase.Number))));
        if (graph == "knn:1")
            data = data with
            {
                Points =
                new PointSet("p", [.. Enumerable.Range(0, 2 * Count).Select(_ => random.NextDouble())], 2, false)
            };
        using var page = new MemoryStream();

        Report(data, WritingTests.Fit(values, [.. Enumerable.Range(0, Count)])).WritePage(page);

        Assert.Contains($"data-form=\"{form}\"", Encoding.UTF8.GetString(page.ToArray()));
        Assert.InRange(page.Length, 10_000, 8_000_000);
    }

    [Fact]
    public void AMapOfManyAreasBecomesPixelsThatHoldEveryArea()
    {
        var data = Load(Write("m.json", MapTests.Collection(Enumerable.Range(0, 400).Select(i =>
            MapTests.Box("\"v\":1", i % 20, i / 20, (i % 20) + 1, (i / 20) + 1)))), null);
        var form = Form.For(data, detail: 100);
        Assert.Equal(400, form.Sizes.Sum());
        Assert.InRange(form.Sizes.Length, 50, 150);
        Assert.Equal(RectangleF.FromLTRB(0, 0, Form.Width, form.Height), form.HitMap!.Value.Area);
    }

    [Theory]
    [InlineData("chain", "5\n")]
    [InlineData("grid:1x1", "NA\n")]
    [InlineData("grid:2x1x2", "1e100\n-1e100\n0\nNA\n")]
    [InlineData("grid:2x2x2", "0\n0\n0\n0\n0\n0\n0\n0\n")]
    [InlineData("knn:1", "x,y,v\n3,3,1\n3,3,1\n")]
    public void DegenerateDataStillDraws(string graph, string table)
    {
        var data = Load(graph, Write("v.csv", table));
        var report = Report(data, WritingTests.Fit(data.Values(), new int[data.Ids.Count]));
        using MemoryStream svg = new(), png = new();

        report.WritePlot(svg, asSvg: true);
        report.WritePlot(png, asSvg: false);

        string drawing = string.Concat(XDocument.Parse(Encoding.UTF8.GetString(svg.ToArray())).Descendants().Attributes()
            .Where(attribute => attribute.Name != "href"));
        Assert.DoesNotMatch("NaN|Infinity|E\\+", drawing);
        Assert.Equal("PNG"u8, png.ToArray().AsSpan(1, 3));
    }

    private static Report Report(Dataset data, Solution fit) =>
        new(data, new FitLabels(data.Ids, data.ValueNames), fit, "optimal", "gfl solve");
}
