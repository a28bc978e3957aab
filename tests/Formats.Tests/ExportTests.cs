using System.IO.Compression;

namespace DistributedGfl.Formats.Tests;

/// <summary>Files in the forms that NetworkX, pandas, R, GIS programs and statistical offices give them.</summary>
public sealed class ExportTests : FileTest
{
    [Theory]
    [InlineData("a,b,{'weight': 2}\nb,c,{'weight': 0.5}\n", "a-b:2 b-c:0.5")]
    [InlineData("New York\tb\t{}\nb\tc\t{'weight': np.float64(0.5)}\n", "New York-b b-c:0.5")]
    [InlineData("a b {'color': 'red', 'weight': 2, 'lanes': 3}\nb c {'color': 'blue'}\n", "a-b:2 b-c")]
    [InlineData(",0,1\n0,5,6\n1,6,7\n2,7,8\n", "5-6 6-7 7-8")]
    [InlineData("0,1,2\n5.0,6.0,2.0\n6.0,7.0,0.5\n", "5.0-6.0:2 6.0-7.0:0.5")]
    [InlineData("OBJECTID,src_FID,nbr_FID,LENGTH\n1,5,6,0.3\n2,6,7,0.4\n", "5-6 6-7")]
    [InlineData("id,county1,county2\n1,5,6\n2,6,7\n3,7,8\n", "5-6 6-7 7-8")]
    [InlineData("stop,next,minutes\n1,2,7\n2,3,1\n3,4,2\n", "1-2 2-3 3-4")]
    [InlineData("County Name|County GEOID|Neighbor Name|Neighbor GEOID\nA, AL|01|A, AL|01\nA, AL|01|B, AL|03\n", "01-03")]
    [InlineData("v,w\n1,2\n2,3\n", "1-2 2-3")]
    [InlineData("\"\",\"Var1\",\"Var2\",\"Freq\"\n\"1\",\"a\",\"b\",2\n\"2\",\"b\",\"c\",3\n", "a-b:2 b-c:3")]
    [InlineData(",X03,X01,New.York\n01,2,0,0\n03,0,2,0.5\nNew York,0.5,0,0\n", "01-03:2 03-New York:0.5")]
    [InlineData("11,13,15,17\n0,1,0,0\n1,0,2,0\n0,2,0,0\n0,0,0,0\n", "11-13 13-15:2")]
    public void AGraphGivesItsEdges(string text, string expected) => Assert.Equal(expected, EdgesOf(Write("edges.txt", text)));

    [Fact]
    public void NetworkXAttributesAreChosenByName()
    {
        string path = Write("e.txt", "a b {'lanes': 3, 'weight': 2}\n");
        Options = Options with { EdgeWeight = "lanes" };
        Assert.Equal("a-b:3", EdgesOf(path));
        Options = Options with { EdgeWeight = "width" };
        Refused(() => EdgesOf(path), "'width'");
        Refused(() => EdgesOf(Write("e.txt", "(0, 0) (0, 1) {}\n")), "line 1", "delimiter");
    }

    [Fact]
    public void AnAttributeThatGraphMLDeclaresForEachTypeIsOneAttribute()
    {
        var data = Load(Write("g.graphml", """
            <graphml>
              <key id="d3" for="edge" attr.name="weight" attr.type="double"/><key id="d2" for="edge" attr.name="weight" attr.type="long"/>
              <key id="d1" for="node" attr.name="y" attr.type="double"/><key id="d0" for="node" attr.name="y" attr.type="long"/>
              <graph>
                <node id="a"><data key="d0">1</data></node><node id="b"><data key="d1">1.5</data></node><node id="c"/>
                <edge source="a" target="b"><data key="d2">2</data></edge><edge source="b" target="c"><data key="d3">0.5</data></edge>
              </graph>
            </graphml>
            """), null);
        Assert.Equal(("a-b:2 b-c:0.5", "a=1 b=1.5 c=NaN"), (Show(data.Graph, data.Ids), ShowRows(data)));
    }

    [Theory]
    [InlineData("0,5,6,2\n1,6,7,0.5\n", "2", "3", "5-6:2 6-7:0.5")]
    [InlineData("line,here,there\nred,a,b\nred,b,c\n", "here", "there", "a-b b-c")]
    public void TheEndsCanBeNamed(string text, string source, string target, string expected)
    {
        Options = Options with { EdgeEnds = [source, target] };
        Assert.Equal(expected, EdgesOf(Write("e.csv", text)));
    }

    [Theory]
    [InlineData(",value\n,mean\nid,\n01,0.5\n03,4\n", "01=0.5 03=4")]
    [InlineData("id,value\n,-\n01,0.5\n03,4\n", "01=0.5 03=4")]
    [InlineData("GEO_ID,NAME,B1E,\nGeography,Area Name,Estimate!!Total,\n0500000US01,A,0.5,\n0500000US03,B,4,\n",
        "0500000US01=0.5 0500000US03=4")]
    [InlineData("Data Source,WDI,\n\nLast Updated,2024-01-01,\n\nName,Code,Series,2020,\nA,01,GDP,0.5,\nB,03,GDP,4,\n", "01=0.5 03=4")]
    [InlineData("id,value\n'01,0.5\n'03',4\n", "'01=0.5 '03'=4")]
    [InlineData("id,state,value\n01,06,0.5\n03,12,4\n", "01=0.5 03=4")]
    public void ATableGivesItsValues(string text, string expected) => Assert.Equal(expected, ShowRows(Join("01,03\n", text)));

    [Fact]
    public void TheLevelsOfAPandasHeaderNameTheColumns() =>
        Assert.Equal("a=2 b=4", ShowRows(Join("a,b\n", ",y,y\n,mean,max\nkey,,\na,1,2\nb,3,4\n", "y max")));

    [Fact]
    public void TheNumbersThatPandasGivesToColumnsAreNoData()
    {
        Assert.Equal("0=0.5,1,2.5", ShowRows(Join("chain", "0,1,2\n0.5,1.0,2.5\n")));
        Assert.Equal("0=0,1,2 1=0.5,1,2", ShowRows(Join("chain", "0,1,2\n0.5,1,2\n")));
        Assert.Equal("0=0 1=0.5", ShowRows(Join("chain", "0\n0.5\n")));
        Noted("--header yes");
    }

    [Theory]
    [InlineData(",0,1,2\n0,0.5,1.0,0.25\n")]
    [InlineData("0,1,2\n0.5,1.0,0.25\n")]
    public void TheNumbersThatPandasGivesToAMatrixAreNoPixels(string text) =>
        Assert.Equal([0.5, 1, 0.25], ImageFile.Read(Write("image.csv", text), Options).Samples);

    [Fact]
    public void AFirstRowOfMissingValuesIsNoRowOfUnits() =>
        Assert.Equal("0=NaN,NaN 1=1,2", ShowRows(Join("chain", "x,y\n,NA\n1,2\n")));

    [Theory]
    [InlineData("source,target\n1,2.0\n2,3.0\n")]
    [InlineData("source,target\n1,2e+00\n2,3\n")]
    public void OneIdMayBeSpelledInTwoWays(string edges)
    {
        var data = Join(edges, "id,v\n1,0\n2,0\n3,0\n4,0\n");
        Assert.Equal("1-2 2-3", Show(data.Graph, data.Ids));
        Noted("1 id not in");
    }

    [Fact]
    public void AColumnThatCountsTheRowsOfASeriesIsNoValue()
    {
        var data = Join("chain", string.Concat(Enumerable.Range(0, 10).Select(row => $"{row},{row % 2}.5\n")));
        Assert.Equal(["v2"], data.ValueNames);
        Noted("'v1'");
    }

    [Theory]
    [InlineData("-inf")]
    [InlineData("#DIV/0!")]
    public void AFailedNumberInTheFirstRowIsNoHeader(string cell) => Refused(() => Join("chain", cell + "\n1\n2\n"), "line 1", cell);

    [Fact]
    public void TheNaNThatPythonPutsInJsonIsMissing()
    {
        string map = MapTests.Collection(MapTests.Box(""" "id":"\"NaN","rate":NaN """, 0, 0, 1, 1));
        Assert.Equal("\"NaN=NaN", ShowRows(Load(Write("m.json", map), null, "rate")));
    }

    [Fact]
    public void TheCodesOfAMapAreItsIdsAndNoValues()
    {
        string map = MapTests.Collection(MapTests.Box("\"GEOID\":\"48001\",\"rate\":0.5", 0, 0, 1, 1));
        Assert.Equal("48001=0.5", ShowRows(Load(Write("m.json", map), null)));
    }

    [Theory]
    [InlineData("id,value\n1,0.5\n2,4\n", "source,target\n1,2\n", "give it as --values")]
    [InlineData("1,2\n", "source,target\n1,2\n2,1\n", "looks like an edge list")]
    [InlineData("1,2\n", "id\n1\n2\n", "no column of numbers")]
    [InlineData("0,1\n1,2\n", "0.5,4.5,2.5\n", "one column")]
    [InlineData("0,1\n1,2\n", "id,v\n1,0\n2,0\n", "--graph-header yes")]
    public void AMixUpIsNamed(string edges, string values, string remedy) => Refused(() => Join(edges, values), remedy);

    [Theory]
    [InlineData("g.adjlist", "GraphML")]
    [InlineData("g.gpkg", "GeoJSON")]
    [InlineData("g.csv.xz", "gzip")]
    public void AFormatThatIsNotReadHasARemedy(string name, string remedy) => Refused(() => EdgesOf(Write(name, "1 2 3\n2 3 4\n")), remedy);

    [Fact]
    public void AZipArchiveOfOneFileIsThatFile()
    {
        Assert.Equal("a-b", EdgesOf(Zip("one.zip", ("w.gal", "2\na 1\nb\nb 1\na\n"), ("__MACOSX/._w.gal", "?"))));
        Refused(() => EdgesOf(Zip("two.zip", ("a.csv", "1,2\n"), ("b.csv", "1,2\n"))), "'a.csv', 'b.csv'", "Unpack");
    }

    [Fact]
    public void OneWorkbookGivesBothTheEdgesAndTheValues()
    {
        var data = Load(Fixture("counties.xlsx"), Fixture("counties.xlsx"), "rate");
        Assert.Equal("01001-01003:2 01003-56045:0.5", Show(data.Graph, data.Ids));
        Assert.Equal("01001=0.097 01003=NaN 56045=-1234.5", ShowRows(data));
    }

    /// <summary>Every cell but those of the last row could also be read with grouped thousands.</summary>
    [Fact]
    public void AVeryWideTableIsSampledAndSearchedInProportion()
    {
        const int Width = 20_000, Height = 20;
        string row = string.Join(';', Enumerable.Repeat("1.250", Width)) + "\n";
        var table = Table.Open(Write("wide.csv", string.Concat(Enumerable.Repeat(row, Height - 1)) + row.Replace("1.250", "0,5")), Options);

        Assert.InRange(table.Sample.Count, 3, Height / 2);
        Assert.Equal(Height, table.EstimateRows());
        double[] last = TableData.Read(table, -1, [.. Enumerable.Range(0, Width)])[Width - 1];
        Assert.Equal([.. Enumerable.Repeat(1250.0, Height - 1), 0.5], last);
    }

    private string Zip(string name, params (string Name, string Text)[] entries)
    {
        string path = Path.Combine(Folder, name);
        using var archive = ZipFile.Open(path, ZipArchiveMode.Create);
        foreach (var (entry, text) in entries)
        {
            using var stream = archive.CreateEntry(entry).Open();
            stream.Write(Encoding.UTF8.GetBytes(text));
        }

        return path;
    }
}
