namespace DistributedGfl.Formats.Tests;

public sealed class TableTests : FileTest
{
    private const string Pair = "source,target\na,b\n";

    [Theory]
    [InlineData("id,value\na,0.5\nb,-1234.5")]
    [InlineData("\ufeffid,value\r\na,0.5\r\nb,-1234.5\r\n")]
    [InlineData("id,value\ra,0.5\rb,-1234.5\r")]
    [InlineData("id,value\r\r\na,0.5\r\r\nb,-1234.5\r\r\n")]
    [InlineData("id;value\na;0,5\nb;-1.234,5\n;\n")]
    [InlineData("id;value\na;0.5\nb;-1234.5\n")]
    [InlineData("sep=;\nid;value\na;0,5\nb;-1 234,5\n")]
    [InlineData("id\tvalue\na\t.5\nb\t-1,234.5\n")]
    [InlineData("id|value\na|5e-1\nb|\u22121234.5\n")]
    [InlineData("id   value\na      0.5\nb  -1234.5\n")]
    [InlineData("\"id\",\"value\"\n\"a\",\"0,5\"\n\"b\",\"-1234,5\"\n")]
    [InlineData(" ID , Value \n a , $0.50 \n b ,\"($1,234.50)\"\n")]
    [InlineData("id,value\n=\"a\",50%\nb,1234.5-\n")]
    [InlineData("Rates by county\n\nid,value\na,0.5\n\n,\nb,-1234.5\n\nSource: the census\n")]
    [InlineData("Rates, by county\nkey,value\na,0.5\nb,-1234.5\n")]
    [InlineData("Rates by county,,\n,,\nkey,value,\na,0.5,\nb,-1234.5,\n")]
    [InlineData("# made by a script, it's \"quoted\n# id,value\na,0.5\n# half way\nb,-1234.5\n")]
    [InlineData(",key,value\n0,a,0.5\n1,b,-1234.5\n")]
    [InlineData("Unnamed: 0,id,value\n0,a,0.5\n1,b,-1234.5\n")]
    [InlineData("\"\",\"value\"\n\"a\",0.5\n\"b\",-1234.5\n")]
    [InlineData("\"id\" \"value\"\n\"1\" \"a\" 0.5\n\"2\" \"b\" -1234.5\n")]
    [InlineData("\"value\"\n\"a\" 0.5\n\"b\" -1234.5\n")]
    [InlineData(",0\na,0.5\nb,-1234.5\n")]
    [InlineData("a,0.5\nb,-1234.5\n")]
    [InlineData("value,name,code\n0.5,\"One, \"\"the\"\"\nfirst\",a\n-1234.5,Two,b\n")]
    [InlineData("id,name,value\na,5\" pipe,0.5\nb,6\" pipe,-1234.5\n")]
    [InlineData("id,value\na,0.5\nid,value\nb,-1234.5\n")]
    [InlineData("id,value\n,(kg)\na,0.5\nb,-1234.5\nTotal,-1234\n")]
    [InlineData("state,2019\na,0.5\nb,-1234.5\n")]
    [InlineData("```csv\nid,value\na,0.5\nb,-1234.5\n```\n")]
    public void ATableAsPeopleSaveItReadsLikeACleanOne(string text) =>
        Assert.Equal("a=0.5 b=-1234.5", ShowRows(Join(Pair, text)));

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void EncodingsAreFoundEvenInsideGzip(string name, bool marked)
    {
        var encoding = TextFile.Named(name);
        byte[] bytes = [.. marked ? encoding.GetPreamble() : [], .. encoding.GetBytes("id,value\r\nKöln,1\r\nDoña’s,2\r\n")];
        Assert.Equal("Köln=1 Doña’s=2", ShowRows(Load("chain", Write("v.csv", bytes))));
        Assert.Equal("Köln=1 Doña’s=2", ShowRows(Load("chain", Write("v.csv.gz", Gzip(bytes)))));
        Assert.Equal(name == "windows-1252", Notes.Exists(note => note.Contains("--encoding")));
    }

    [Fact]
    public void AnotherCodePageIsReadWhenItIsNamed()
    {
        Options = Options with { Encoding = "cp1251" };
        Assert.Equal("Омск=1", ShowRows(Load("chain", Write("v.csv", [.. "id,value\n"u8, 0xce, 0xec, 0xf1, 0xea, .. ",1"u8]))));
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    [InlineData("n/a")]
    [InlineData("NaN")]
    [InlineData("NULL")]
    [InlineData("#N/A")]
    [InlineData("<NA>")]
    [InlineData(".")]
    [InlineData("-")]
    public void TheUsualSpellingsOfMissingAreNaN(string cell) =>
        Assert.Equal("a=NaN b=4", ShowRows(Join(Pair, $"id,value\na,{cell}\nb,4\n")));

    [Theory]
    [InlineData("id,value\na,0\nb,4x\n", "line 3", "4x")]
    [InlineData("id,value\na,inf\nb,4\n", "line 2", "inf")]
    [InlineData("id,value\na,1e999\nb,4\n", "line 2", "1e999")]
    [InlineData("id,value\na,-3.4e300\nb,4\n", "line 2", "1e100")]
    [InlineData("id,value\na,one\nb,two\n", "line 2", "one")]
    [InlineData("id,value\na,0,5\nb,4,5\n", "line 2", "3 cells")]
    [InlineData("id,value\na,0\nb", "line 3", "1 cell")]
    [InlineData("id,value\na,0\n,4\n", "line 3", "id is empty")]
    [InlineData("id,value\n\"a,0\nb,4\n", "line 2", "quotes")]
    [InlineData("id,note,value\na,\"two\nlines\",0\nb,,4x\n", "line 4", "4x")]
    [InlineData("id;value\na;1.234\nb;4\n", "line 2", "--decimal")]
    [InlineData("id\tvalue\na\t1,234\nb\t4\n", "line 2", "--decimal")]
    [InlineData("id;value\na;0,5\nb;4.5\n", "line 3", "--decimal")]
    [InlineData("id,value\na,\"1,23,4\"\nb,4\n", "line 2", "1,23,4")]
    [InlineData("id,value\n", "no rows", "")]
    [InlineData("id,value\na,0\0\nb,4\n", "line 2", "NUL")]
    public void AFaultIsNamedWithItsLine(string text, string place, string cause) =>
        Refused(() => Join(Pair, text), "values.csv", place, cause);

    [Fact]
    public void ADoubtfulMarkIsSettledByAnyLaterCellOrByTheOption()
    {
        string rows = string.Concat(Enumerable.Range(0, 500).Select(row => $"{row};1.234\n"));
        Assert.Equal(1234, Join("chain", $"id;value\n{rows}500;0,5\n").Values()[0]);
        Assert.Equal(1.234, Join("chain", $"id;value\n{rows}500;0.5\n").Values()[0]);
        Options = Options with { DecimalMark = ',' };
        Assert.Equal(1234, Join("chain", $"id;value\n{rows}").Values()[0]);
    }

    [Fact]
    public void OneColumnWithDecimalCommasIsOneColumn() =>
        Assert.Equal("0=0.5 1=4 2=-7.25", ShowRows(Join("chain", "rate\n0,5\n4\n-7,25\n")));

    [Fact]
    public void AnEmptyRowWithoutIdsIsMissingUnlessTheGraphHasNoRoomForIt()
    {
        Assert.Equal("0=1 1=NaN 2=3", ShowRows(Join("chain", "value\n1\n\n3\n\n")));
        Assert.Equal("1=1 2=NaN 3=3", ShowRows(Join("1,2\n2,3\n", "value\n1\n\"\"\n3\n")));
        Assert.Equal("1=1 2=3", ShowRows(Join("1,2\n", "value\n1\n\n3\n")));
    }

    [Fact]
    public void TheHeaderThatPandasGivesABareColumnIsNotTakenForData() =>
        Refused(() => Join("0,1\n", "0\n0.5\n4.5\n"), "line 1", "--header");

    [Fact]
    public void ColumnsAreFoundWhateverTheirCaseAndSpacesOrByNumber()
    {
        const string Text = "id,Median Income,other\na,1,2\nb,3,4\n";
        Assert.Equal("a=1 b=3", ShowRows(Join(Pair, Text, "median_income")));
        Assert.Equal("a=2,1 b=4,3", ShowRows(Join(Pair, Text, "3", "2")));
        Refused(() => Join(Pair, Text, "income"), "'income'", "'Median Income'");
        Refused(() => Join(Pair, "id,x,x\na,1,2\nb,3,4\n", "x"), "columns 2 and 3");
    }

    [Fact]
    public void IdsThatLookLikeCommentsTotalsOrMissingValuesAreKept() =>
        Assert.Equal("#a=1 Total=2 NA=3", ShowRows(Join("chain", "id,value\n#a,1\nTotal,2\nNA,3\n")));

    [Fact]
    public void RowsWithOneIdShareAVertexAndKeepTheirLines()
    {
        var data = Join(Pair, "id,value\nb,1\na,2\n\nb,3\n");
        Assert.Equal([0, 1, 0], data.Rows.VertexOfRow!);
        Assert.Equal([2, 3, 5], Enumerable.Range(0, 3).Select(data.Rows.LineOf));
    }

    [Fact]
    public void AWorkbookGivesItsFirstTableWithTheZerosThatItShows()
    {
        string path = Fixture("counties.xlsx");
        Assert.Equal("01001=0.097 01003=NaN 56045=-1234.5", ShowRows(Load("chain", path, "rate")));
        Noted("'Rates'");
        Options = Options with { Sheet = "edges" };
        Assert.Equal("01001-01003:2 01003-56045:0.5", EdgesOf(path));
        Options = Options with { Sheet = "none" };
        Refused(() => EdgesOf(path), "--sheet", "'Edges'");
    }

    [Fact]
    public void ParquetIsReadAcrossTypesNullsAndRowGroups()
    {
        Assert.Equal("007=NaN,0.5,1.25,1 Köln=0.30000000000000004,-2,NaN,0 c=-1E-300,3,-7,1",
            ShowRows(Load("chain", Fixture("values.parquet"))));
        Assert.Equal("1-2:2 2-3:0.5", EdgesOf(Fixture("edges.parquet")));
    }

    [Fact]
    public void ADBASETableIsReadInTheCodePageBesideIt() =>
        Assert.Equal("Łódź=0.5,1 Plzeň=4,0 Győr=NaN,1 Brno=-2.25,0 Nowhere=1,0",
            ShowRows(Load("chain", Fixture("squares.dbf"), "rate", "urban")));

    [Fact]
    public void AGzipFileThatIsCutShortIsRefused()
    {
        byte[] whole = Gzip(Encoding.UTF8.GetBytes(string.Concat(Enumerable.Range(0, 50_000).Select(row => $"{row}\n"))));
        Refused(() => Load("chain", Write("v.gz", whole[..^500])), "v.gz", "cut short");
    }

    [Theory]
    [InlineData("id,value\na,1\n\"b,")]
    [InlineData("1\n2\n")]
    public void ALineBeyondTheLimitIsRefused(string start) =>
        Refused(() => Join("chain", start + new string('7', 2 * Limits.LineLength + 2_000_000)), "limit of 16,000,000");
}
