namespace DistributedGfl.Formats.Tests;

public sealed class PlainRowsTests : FileTest
{
    [Theory]
    [InlineData(",", "\n", 1)]
    [InlineData("\t", "\r\n", 3)]
    [InlineData(" ", "\n", 2)]
    public void NumbersAcrossManyBlocksEqualTheRuntimesOwnParse(string separator, string end, int threads)
    {
        var random = new Random(threads);
        string[] formats = ["R", "E18", "F3", "F25", "0", "G17"];
        string[] cells = [.. Enumerable.Range(0, 100_000).Select(row =>
            row % 997 == 5 ? "NA" : ((random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-30, 30)))
                .ToString(formats[row % 6], CultureInfo.InvariantCulture))];
        string text = $"id{separator}skipped{separator}value{end}"
            + string.Join(end, cells.Select((cell, row) => $"{3 * row}{separator}x{separator}{cell}"));
        var table = Table.Open(Write("v.txt", text + (threads == 3 ? end + end : "")), Options with { Threads = threads });

        var rows = PlainRows.TryRead(table, [0], [2]);

        Assert.NotNull(rows);
        Assert.Equal(Enumerable.Range(0, cells.Length).Select(row => 3 * row), rows.Ids[0]!);
        Assert.Equal(cells.Select(cell => cell == "NA" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture)),
            rows.Numbers[2]!);
    }

    [Theory]
    [InlineData("007,1", "007=1")]
    [InlineData("12345678901,1", "12345678901=1")]
    [InlineData("x,\"1.5\"", "x=1.5")]
    [InlineData("\n2000, 1.", "2000=1")]
    public void AnUnusualRowFarDownIsLeftToTheGeneralReader(string last, string expected)
    {
        string text = "id,value\n" + string.Concat(Enumerable.Range(0, 1000).Select(row => $"{row},0.25\n")) + last;
        Assert.Null(PlainRows.TryRead(Table.Open(Write("v.csv", text), Options), [0], [1]));
        Assert.EndsWith("999=0.25 " + expected, ShowRows(Join("chain", text)));
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1)]
    [InlineData(5, 3)]
    [InlineData(7, 1_000_000)]
    public void NumberedEndsFindTheirRowsHoweverSparseTheNumbers(int first, int step)
    {
        int[] ids = [.. Enumerable.Range(0, 5).Select(i => first + (i * step))];
        var data = Join($"{ids[4]},{ids[0]}\n{ids[1]},{ids[2]}\n{ids[3]},{ids[2]}\n",
            "id,value\n" + string.Concat(ids.Reverse().Select(id => $"{id},1\n")));
        Assert.Equal([new Edge(0, 4, 1), new Edge(1, 2, 1), new Edge(2, 3, 1)], data.Graph.Edges);
    }

    [Fact]
    public void FaultsFoundAfterTheShortCutStillNameTheirLines()
    {
        Refused(() => Join("source,target\n0,1\n1,2\n1,7\n", "id,value\n0,1\n1,1\n2,1\n"), "edges.csv, line 4", "'7'");
        Refused(() =>
            Join("0,1,1\n1,2,1\n1,0,3\n", "id,value\n0,1\n1,1\n2,1\n"), "edges.csv, line 3", "on line 1", "--duplicates");
    }
}
